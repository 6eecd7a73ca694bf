package freshet.hive;

import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.catalog.CatalogFunction;
import org.apache.flink.table.factories.FunctionDefinitionFactory;
import org.apache.flink.table.functions.FunctionDefinition;
import org.apache.flink.table.functions.UserDefinedFunctionHelper;
import org.apache.hadoop.hive.ql.exec.UDAF;
import org.apache.hadoop.hive.ql.exec.UDF;
import org.apache.hadoop.hive.ql.udf.generic.GenericUDAFResolver;
import org.apache.hadoop.hive.ql.udf.generic.GenericUDF;
import org.apache.hadoop.hive.ql.udf.generic.GenericUDTF;

/** Wraps a class that the Metastore names, by its kind. */
@SuppressWarnings("deprecation")
final class HiveFunctions implements FunctionDefinitionFactory {
  @Override
  public FunctionDefinition createFunctionDefinition(String name, CatalogFunction function, Context context) {
    Class<?> type;
    try {
      type = Class.forName(function.getClassName(), true, context.getClassLoader());
    } catch (ClassNotFoundException error) {
      throw new ValidationException("The cluster has no class '" + function.getClassName() + "' for the function '" + name
          + "'. Declare it with USING JAR, or put its jar in Flink's lib folder.");
    }
    Call call = new Call(name, type);
    if (call.isA(UDF.class) || call.isA(GenericUDF.class)) return new HiveScalar(call);
    if (call.isA(GenericUDTF.class)) return new HiveRows(call);
    if (call.isA(UDAF.class) || call.isA(GenericUDAFResolver.class)) return new HiveAggregate(call);
    return UserDefinedFunctionHelper.instantiateFunction(context.getClassLoader(), null, name, function);
  }
}
