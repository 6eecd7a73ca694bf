package freshet.hive;

import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.catalog.DataTypeFactory;
import org.apache.flink.table.functions.AggregateFunction;
import org.apache.flink.table.functions.FunctionContext;
import org.apache.flink.table.functions.SpecializedFunction;
import org.apache.flink.table.functions.UserDefinedFunction;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.inference.TypeInference;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.types.Row;
import org.apache.hadoop.hive.ql.exec.UDAF;
import org.apache.hadoop.hive.ql.udf.generic.GenericUDAFBridge;
import org.apache.hadoop.hive.ql.udf.generic.GenericUDAFEvaluator;
import org.apache.hadoop.hive.ql.udf.generic.GenericUDAFEvaluator.AggregationBuffer;
import org.apache.hadoop.hive.ql.udf.generic.GenericUDAFEvaluator.Mode;
import org.apache.hadoop.hive.ql.udf.generic.GenericUDAFResolver;
import org.apache.hadoop.hive.ql.udf.generic.GenericUDAFResolver2;
import org.apache.hadoop.hive.ql.udf.generic.SimpleGenericUDAFParameterInfo;
import org.apache.hadoop.hive.serde2.objectinspector.ObjectInspector;

/** A `UDAF` or a `GenericUDAFResolver`. Hive's buffers cannot be stored, so the accumulator is its partial result. */
@SuppressWarnings("deprecation")
public final class HiveAggregate extends AggregateFunction<Object, Row> implements SpecializedFunction {
  private static final long serialVersionUID = 1;
  private final Call call;
  private transient Stage first;
  private transient Stage middle;
  private transient Stage last;

  HiveAggregate(Call call) {
    this.call = call;
  }

  @Override
  public UserDefinedFunction specialize(SpecializedContext context) {
    return new HiveAggregate(call.at(context.getCallContext()));
  }

  @Override
  public boolean isDeterministic() {
    return call.isDeterministic();
  }

  @Override
  public TypeInference getTypeInference(DataTypeFactory types) {
    return call.inference(given -> new Stage(given, Mode.FINAL).result)
        .accumulatorTypeStrategy(call.strategy(given -> DataTypes.ROW(DataTypes.FIELD("partial", partialOf(given).toInternal()))))
        .build();
  }

  private static DataType partialOf(Call call) {
    return Types.toFlink(new Stage(call, Mode.PARTIAL1).result);
  }

  @Override
  public void open(FunctionContext context) {
    first = new Stage(call, Mode.PARTIAL1);
    middle = new Stage(call, Mode.PARTIAL2);
    last = new Stage(call, Mode.FINAL);
  }

  @Override
  public Row createAccumulator() {
    return new Row(1);
  }

  public void accumulate(Row accumulator, Object... values) {
    add(accumulator, first.of(call.arguments(values)));
  }

  public void merge(Row accumulator, Iterable<Row> others) {
    for (Row other : others) add(accumulator, other.getField(0));
  }

  @Override
  public Object getValue(Row accumulator) {
    Object partial = accumulator.getField(0);
    return partial == null ? last.of() : last.of(asArguments(partial));
  }

  private void add(Row accumulator, Object partial) {
    Object before = accumulator.getField(0);
    if (partial != null) accumulator.setField(0, before == null ? partial : middle.of(asArguments(before), asArguments(partial)));
  }

  private Object[] asArguments(Object partial) {
    return new Object[] {Values.toHive(partial, first.type)};
  }

  private static final class Stage {
    private final Call call;
    private final GenericUDAFEvaluator evaluator;
    final ObjectInspector result;
    final LogicalType type;

    Stage(Call call, Mode mode) {
      this.call = call;
      Object function = call.instance();
      GenericUDAFResolver resolver = function instanceof UDAF simple ? new GenericUDAFBridge(simple) : (GenericUDAFResolver) function;
      SimpleGenericUDAFParameterInfo given = new SimpleGenericUDAFParameterInfo(call.inspectors(), false, false, false);
      evaluator = call.run(() -> resolver instanceof GenericUDAFResolver2 newer ? newer.getEvaluator(given) : resolver.getEvaluator(given.getParameters()));
      ObjectInspector[] inputs =
          mode == Mode.PARTIAL1 ? call.inspectors() : new ObjectInspector[] {Values.inspectorOf(partialOf(call).getLogicalType())};
      result = call.run(() -> evaluator.init(mode, inputs));
      type = Types.toFlink(result).getLogicalType();
    }

    Object of(Object[]... rows) {
      return call.run(() -> {
        AggregationBuffer buffer = evaluator.getNewAggregationBuffer();
        for (Object[] row : rows) evaluator.aggregate(buffer, row);
        return Values.fromHive(evaluator.evaluate(buffer), result, type);
      });
    }
  }
}
