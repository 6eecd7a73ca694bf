package freshet.bridge;

import org.apache.flink.table.catalog.DataTypeFactory;
import org.apache.flink.table.functions.FunctionContext;
import org.apache.flink.table.functions.TableFunction;
import org.apache.flink.table.types.inference.TypeInference;
import org.graalvm.polyglot.proxy.ProxyArray;
import org.graalvm.polyglot.Value;

public abstract class TableBridge extends TableFunction<Object> implements Bridge {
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
    return new Declaration(getClass()).inference(true).build();
  }

  public void eval(Object... values) {
    ProxyArray arguments = script.arguments(values);
    if (arguments == null) return;
    // Rows are passed on outside the script, so that a failure further down is not taken for the function's.
    Value rows = script.invoke("table", arguments);
    for (long i = 0; i < rows.getArraySize(); i++) collect(Values.fromGuest(rows.getArrayElement(i), script.resultType));
  }
}
