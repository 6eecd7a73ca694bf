package freshet.bridge;

import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.catalog.DataTypeFactory;
import org.apache.flink.table.functions.AggregateFunction;
import org.apache.flink.table.functions.FunctionContext;
import org.apache.flink.table.types.inference.TypeInference;
import org.apache.flink.table.types.inference.TypeStrategies;
import org.apache.flink.types.Row;
import org.graalvm.polyglot.proxy.ProxyArray;

/** The accumulator is a row of one string, which the script writes. Flink plans by the methods that a class has. */
public abstract class AggregateBridge extends AggregateFunction<Object, Row> implements Bridge {
  private static final long serialVersionUID = 1;
  private Script script;

  @Override
  public void use(Script script) {
    this.script = script;
  }

  @Override
  public void open(FunctionContext context) {
    script.open(context);
  }

  @Override
  public void close() {
    script.close();
  }

  @Override
  public TypeInference getTypeInference(DataTypeFactory types) {
    return new Declaration(getClass())
        .inference(false)
        .accumulatorTypeStrategy(TypeStrategies.explicit(DataTypes.ROW(DataTypes.FIELD("state", DataTypes.STRING()))))
        .build();
  }

  @Override
  public Row createAccumulator() {
    return Row.of(script.invoke("createAccumulator").asString());
  }

  public void accumulate(Row accumulator, Object... values) {
    update("accumulate", accumulator, values);
  }

  @Override
  public Object getValue(Row accumulator) {
    return Values.fromGuest(script.invoke("getValue", accumulator.getField(0)), script.resultType);
  }

  void update(String method, Row accumulator, Object[] values) {
    ProxyArray arguments = script.arguments(values);
    if (arguments != null) accumulator.setField(0, script.invoke(method, accumulator.getField(0), arguments).asString());
  }

  void mergeAll(Row accumulator, Iterable<Row> others) {
    for (Row other : others) {
      accumulator.setField(0, script.invoke("merge", accumulator.getField(0), other.getField(0)).asString());
    }
  }

  public abstract static class Retracting extends AggregateBridge {
    private static final long serialVersionUID = 1;

    public void retract(Row accumulator, Object... values) {
      update("retract", accumulator, values);
    }
  }

  public abstract static class Merging extends AggregateBridge {
    private static final long serialVersionUID = 1;

    public void merge(Row accumulator, Iterable<Row> others) {
      mergeAll(accumulator, others);
    }
  }

  public abstract static class RetractingMerging extends Retracting {
    private static final long serialVersionUID = 1;

    public void merge(Row accumulator, Iterable<Row> others) {
      mergeAll(accumulator, others);
    }
  }
}
