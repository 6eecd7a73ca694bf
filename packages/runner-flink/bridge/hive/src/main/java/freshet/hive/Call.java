package freshet.hive;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.functions.FunctionDefinition;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.inference.ArgumentCount;
import org.apache.flink.table.types.inference.CallContext;
import org.apache.flink.table.types.inference.ConstantArgumentCount;
import org.apache.flink.table.types.inference.InputTypeStrategy;
import org.apache.flink.table.types.inference.Signature;
import org.apache.flink.table.types.inference.TypeInference;
import org.apache.flink.table.types.inference.TypeStrategy;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeFamily;
import org.apache.flink.table.types.logical.LogicalTypeRoot;
import org.apache.flink.util.ExceptionUtils;
import org.apache.flink.util.function.SupplierWithException;
import org.apache.hadoop.hive.ql.udf.UDFType;
import org.apache.hadoop.hive.serde2.objectinspector.ObjectInspector;
import org.apache.hadoop.hive.serde2.objectinspector.ObjectInspectorConverters;
import org.apache.hadoop.hive.serde2.objectinspector.ObjectInspectorUtils;
import org.apache.hadoop.hive.serde2.objectinspector.primitive.PrimitiveObjectInspectorFactory;

/** A Hive function's class, and what one call in a query gives it. Hive works out the result's type from that. */
record Call(String name, Class<?> function, LogicalType[] types, String[] constants) implements Serializable {
  Call(String name, Class<?> function) {
    this(name, function, new LogicalType[0], new String[0]);
  }

  Call at(CallContext place) {
    List<DataType> given = place.getArgumentDataTypes();
    String[] literals = new String[given.size()];
    for (int i = 0; i < literals.length; i++) {
      LogicalType type = given.get(i).getLogicalType();
      boolean isPlain = type.isAnyOf(LogicalTypeFamily.NUMERIC, LogicalTypeFamily.CHARACTER_STRING) || type.is(LogicalTypeRoot.BOOLEAN);
      if (!isPlain || !isLiteral(place, i)) continue;
      literals[i] = place.getArgumentValue(i, type.getDefaultConversion()).map(String::valueOf).orElse(null);
    }
    return new Call(name, function, given.stream().map(DataType::getLogicalType).toArray(LogicalType[]::new), literals);
  }

  private static boolean isLiteral(CallContext place, int position) {
    try {
      return place.isArgumentLiteral(position);
    } catch (UnsupportedOperationException ofAggregate) {
      // By then, Flink has made an aggregate's literals into columns.
      return false;
    }
  }

  boolean isA(Class<?> kind) {
    return kind.isAssignableFrom(function);
  }

  boolean isDeterministic() {
    UDFType flags = function.getAnnotation(UDFType.class);
    return flags == null || (flags.deterministic() && !flags.stateful());
  }

  Object instance() {
    return run(() -> function.getDeclaredConstructor().newInstance());
  }

  ObjectInspector[] inspectors() {
    ObjectInspector[] inspectors = new ObjectInspector[types.length];
    for (int i = 0; i < types.length; i++) {
      inspectors[i] = Values.inspectorOf(types[i]);
      if (constants[i] == null) continue;
      ObjectInspector text = PrimitiveObjectInspectorFactory.javaStringObjectInspector;
      Object value = ObjectInspectorConverters.getConverter(text, inspectors[i]).convert(constants[i]);
      inspectors[i] = ObjectInspectorUtils.getConstantObjectInspector(inspectors[i], value);
    }
    return inspectors;
  }

  Object[] arguments(Object[] values) {
    Object[] converted = new Object[types.length];
    // Java passes a lone null in place of the array.
    for (int i = 0; i < types.length && values != null; i++) converted[i] = Values.toHive(values[i], types[i]);
    return converted;
  }

  /** A failure has no cause, so that the last message of a trace names the function. */
  <T> T run(SupplierWithException<T, Exception> work) {
    try {
      return work.get();
    } catch (Exception error) {
      Throwable root = ExceptionUtils.findThrowable(error, link -> link.getCause() == null).orElse(error);
      String reason = root.getMessage() == null ? root.toString() : root.getMessage();
      ValidationException failure = new ValidationException("Hive function '" + name + "' failed: " + reason);
      failure.setStackTrace(root.getStackTrace());
      throw failure;
    }
  }

  TypeStrategy strategy(Function<Call, DataType> typeOf) {
    return place -> Optional.of(typeOf.apply(at(place)));
  }

  TypeInference.Builder inference(Function<Call, ObjectInspector> resultOf) {
    return TypeInference.newBuilder()
        .inputTypeStrategy(new AsGiven())
        .outputTypeStrategy(strategy(call -> Types.toFlink(resultOf.apply(call)).toInternal()));
  }

  private static final class AsGiven implements InputTypeStrategy {
    @Override
    public ArgumentCount getArgumentCount() {
      return ConstantArgumentCount.any();
    }

    @Override
    public Optional<List<DataType>> inferInputTypes(CallContext place, boolean throwOnFailure) {
      return Optional.of(place.getArgumentDataTypes().stream().map(DataType::toInternal).toList());
    }

    @Override
    public List<Signature> getExpectedSignatures(FunctionDefinition definition) {
      return List.of(Signature.of(Signature.Argument.of("*")));
    }
  }
}
