package freshet.bridge;

import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.functions.SpecializedFunction;
import org.apache.flink.table.functions.UserDefinedFunction;

/**
 * A function's jar holds a class that extends one of the bridges, and the script beside that class. Each bridge must
 * extend another class of Flink's, whose methods outrank an interface's, so each opens and closes the script itself.
 */
interface Bridge extends SpecializedFunction {
  void use(Script script);

  @Override
  default UserDefinedFunction specialize(SpecializedContext context) {
    try {
      Bridge special = getClass().getConstructor().newInstance();
      special.use(new Script(getClass(), context.getCallContext()));
      return (UserDefinedFunction) special;
    } catch (ReflectiveOperationException error) {
      throw new ValidationException("Cannot construct " + getClass().getName(), error);
    }
  }

  @Override
  default boolean isDeterministic() {
    return new Declaration(getClass()).deterministic;
  }
}
