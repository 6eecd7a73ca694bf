package freshet.hive;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.flink.table.catalog.DataTypeFactory;
import org.apache.flink.table.functions.FunctionContext;
import org.apache.flink.table.functions.SpecializedFunction;
import org.apache.flink.table.functions.TableFunction;
import org.apache.flink.table.functions.UserDefinedFunction;
import org.apache.flink.table.types.inference.TypeInference;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.hadoop.hive.ql.udf.generic.GenericUDTF;
import org.apache.hadoop.hive.serde2.objectinspector.ObjectInspector;
import org.apache.hadoop.hive.serde2.objectinspector.ObjectInspectorFactory;

/** A `GenericUDTF`. */
public final class HiveRows extends TableFunction<Object> implements SpecializedFunction {
  private static final long serialVersionUID = 1;
  private final Call call;
  private transient GenericUDTF function;
  /** They are passed on outside the function, so that a failure further down is not taken for its own. */
  private transient List<Object> rows;

  HiveRows(Call call) {
    this.call = call;
  }

  @Override
  public UserDefinedFunction specialize(SpecializedContext context) {
    return new HiveRows(call.at(context.getCallContext()));
  }

  @Override
  public boolean isDeterministic() {
    return call.isDeterministic();
  }

  @Override
  public TypeInference getTypeInference(DataTypeFactory types) {
    return call.inference(given -> new HiveRows(given).start()).build();
  }

  @Override
  public void open(FunctionContext context) {
    ObjectInspector result = start();
    LogicalType type = Types.toFlink(result).getLogicalType();
    rows = new ArrayList<>();
    function.setCollector(row -> rows.add(Values.fromHive(row, result, type)));
  }

  private ObjectInspector start() {
    function = (GenericUDTF) call.instance();
    List<ObjectInspector> arguments = List.of(call.inspectors());
    List<String> names = IntStream.range(0, arguments.size()).mapToObj(i -> "_col" + i).toList();
    return call.run(() -> function.initialize(ObjectInspectorFactory.getStandardStructObjectInspector(names, arguments)));
  }

  public void eval(Object... values) {
    call.run(() -> {
      function.process(call.arguments(values));
      return null;
    });
    passOn();
  }

  /** Some give their last rows as they close. */
  @Override
  public void finish() {
    call.run(() -> {
      function.close();
      return null;
    });
    passOn();
  }

  private void passOn() {
    rows.forEach(this::collect);
    rows.clear();
  }
}
