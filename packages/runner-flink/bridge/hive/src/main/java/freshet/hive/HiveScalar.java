package freshet.hive;

import java.io.IOException;
import java.util.stream.Stream;
import org.apache.flink.table.catalog.DataTypeFactory;
import org.apache.flink.table.functions.FunctionContext;
import org.apache.flink.table.functions.ScalarFunction;
import org.apache.flink.table.functions.SpecializedFunction;
import org.apache.flink.table.functions.UserDefinedFunction;
import org.apache.flink.table.types.inference.TypeInference;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.util.TemporaryClassLoaderContext;
import org.apache.hadoop.hive.ql.udf.generic.GenericUDF;
import org.apache.hadoop.hive.ql.udf.generic.GenericUDFBridge;
import org.apache.hadoop.hive.serde2.objectinspector.ObjectInspector;

/** A `UDF` or a `GenericUDF`. */
public final class HiveScalar extends ScalarFunction implements SpecializedFunction {
  private static final long serialVersionUID = 1;
  private final Call call;
  private transient GenericUDF function;
  private transient ObjectInspector result;
  private transient LogicalType resultType;

  HiveScalar(Call call) {
    this.call = call;
  }

  @Override
  public UserDefinedFunction specialize(SpecializedContext context) {
    return new HiveScalar(call.at(context.getCallContext()));
  }

  @Override
  public boolean isDeterministic() {
    return call.isDeterministic();
  }

  @Override
  public TypeInference getTypeInference(DataTypeFactory types) {
    return call.inference(given -> new HiveScalar(given).start()).build();
  }

  @Override
  public void open(FunctionContext context) {
    resultType = Types.toFlink(start()).getLogicalType();
  }

  private ObjectInspector start() {
    function = call.isA(GenericUDF.class) ? (GenericUDF) call.instance() : new GenericUDFBridge(call.name(), false, call.function().getName());
    // Hive loads a simple UDF by its name.
    try (TemporaryClassLoaderContext ofJar = TemporaryClassLoaderContext.of(call.function().getClassLoader())) {
      result = call.run(() -> function.initialize(call.inspectors()));
    }
    return result;
  }

  public Object eval(Object... values) {
    GenericUDF.DeferredObject[] arguments =
        Stream.of(call.arguments(values)).map(GenericUDF.DeferredJavaObject::new).toArray(GenericUDF.DeferredObject[]::new);
    return Values.fromHive(call.run(() -> function.evaluate(arguments)), result, resultType);
  }

  @Override
  public void close() throws IOException {
    if (function != null) function.close();
  }
}
