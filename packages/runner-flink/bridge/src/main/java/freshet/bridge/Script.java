package freshet.bridge;

import java.io.Serializable;
import java.util.List;
import org.apache.flink.table.functions.FunctionContext;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.inference.CallContext;
import org.apache.flink.table.types.logical.LogicalType;
import org.graalvm.polyglot.Context;
import org.graalvm.polyglot.Engine;
import org.graalvm.polyglot.PolyglotException;
import org.graalvm.polyglot.Source;
import org.graalvm.polyglot.Value;
import org.graalvm.polyglot.proxy.ProxyArray;
import org.graalvm.polyglot.proxy.ProxyExecutable;

/** One call of a function in a query: its types, and while it is open, a JavaScript context without access to the host. */
final class Script implements Serializable {
  private static final long serialVersionUID = 1;

  /** Contexts of one engine share parsed code. The gateway plans without starting it. */
  private static final class Shared {
    static final Engine ENGINE = Engine.newBuilder("js").option("engine.WarnInterpreterOnly", "false").build();
  }

  private final Class<?> function;
  private final LogicalType[] argumentTypes;
  private final boolean[] skipsNull;
  private final String returns;
  final LogicalType resultType;
  private transient Context context;
  private transient Value guest;

  Script(Class<?> function, CallContext call) {
    Declaration declaration = new Declaration(function);
    Declaration.Overload overload = declaration.choose(call).orElseThrow();
    List<DataType> types = declaration.inferInputTypes(call, true).orElseThrow();
    this.function = function;
    argumentTypes = types.stream().map(DataType::getLogicalType).toArray(LogicalType[]::new);
    skipsNull = new boolean[types.size()];
    for (int i = 0; i < skipsNull.length; i++) skipsNull[i] = overload.skipsNullAt(i);
    returns = overload.returns();
    resultType = call.getDataTypeFactory().createLogicalType(returns);
  }

  void open(FunctionContext job) {
    Thread thread = Thread.currentThread();
    ClassLoader ofJob = thread.getContextClassLoader();
    // The engine outlives the job, and must not keep its classes.
    thread.setContextClassLoader(Script.class.getClassLoader());
    try {
      context = Context.newBuilder("js").engine(Shared.ENGINE).build();
      context.eval(Source.newBuilder("js", Declaration.resource(function, ".js"), "function.js").buildLiteral());
    } catch (PolyglotException error) {
      throw failure(error);
    } finally {
      thread.setContextClassLoader(ofJob);
    }
    guest = context.getBindings("js").getMember("freshetGuest");
    Object[] names = new Object[argumentTypes.length];
    for (int i = 0; i < names.length; i++) names[i] = argumentTypes[i].asSerializableString();
    ProxyExecutable parameter = key -> job.getJobParameter(key[0].asString(), null);
    invoke("open", ProxyArray.fromArray(names), returns, parameter);
    invoke("settle");
  }

  void close() {
    if (context == null) return;
    try {
      if (guest == null) return;
      invoke("close");
      invoke("settle");
    } finally {
      context.close();
      context = null;
      guest = null;
    }
  }

  /** Null if the function is not to be called with these. */
  ProxyArray arguments(Object[] values) {
    // Java passes a lone null in place of the array.
    Object[] given = values == null ? new Object[] {null} : values;
    Object[] converted = new Object[given.length];
    for (int i = 0; i < given.length; i++) {
      if (given[i] == null && skipsNull[i]) return null;
      converted[i] = Values.toGuest(given[i], argumentTypes[i]);
    }
    return ProxyArray.fromArray(converted);
  }

  Value invoke(String method, Object... arguments) {
    try {
      return guest.invokeMember(method, arguments);
    } catch (PolyglotException error) {
      throw failure(error);
    }
  }

  /** Without a cause, since Flink serializes failures and GraalJS's refuse that. */
  private static RuntimeException failure(PolyglotException error) {
    return new RuntimeException(String.valueOf(error.getMessage()).replaceFirst("^Error: ", ""));
  }
}
