package freshet.bridge;

import org.apache.flink.table.catalog.DataTypeFactory;
import org.apache.flink.table.functions.FunctionContext;
import org.apache.flink.table.functions.ScalarFunction;
import org.apache.flink.table.types.inference.TypeInference;
import org.graalvm.polyglot.proxy.ProxyArray;

public abstract class ScalarBridge extends ScalarFunction implements Bridge {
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
    return new Declaration(getClass()).inference(false).build();
  }

  public Object eval(Object... values) {
    ProxyArray arguments = script.arguments(values);
    return arguments == null ? null : Values.fromGuest(script.invoke("scalar", arguments), script.resultType);
  }
}
