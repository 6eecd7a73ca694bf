package freshet.hive;

import java.util.ArrayList;
import java.util.List;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.logical.DecimalType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.RowType;
import org.apache.hadoop.hive.serde2.objectinspector.ObjectInspector;
import org.apache.hadoop.hive.serde2.typeinfo.CharTypeInfo;
import org.apache.hadoop.hive.serde2.typeinfo.DecimalTypeInfo;
import org.apache.hadoop.hive.serde2.typeinfo.ListTypeInfo;
import org.apache.hadoop.hive.serde2.typeinfo.MapTypeInfo;
import org.apache.hadoop.hive.serde2.typeinfo.PrimitiveTypeInfo;
import org.apache.hadoop.hive.serde2.typeinfo.StructTypeInfo;
import org.apache.hadoop.hive.serde2.typeinfo.TypeInfo;
import org.apache.hadoop.hive.serde2.typeinfo.TypeInfoFactory;
import org.apache.hadoop.hive.serde2.typeinfo.TypeInfoUtils;
import org.apache.hadoop.hive.serde2.typeinfo.VarcharTypeInfo;

/** Between Hive's types and Flink's. */
final class Types {
  private Types() {}

  static DataType toFlink(ObjectInspector inspector) {
    return toFlink(TypeInfoUtils.getTypeInfoFromObjectInspector(inspector));
  }

  static DataType toFlink(TypeInfo type) {
    if (type instanceof ListTypeInfo list) return DataTypes.ARRAY(toFlink(list.getListElementTypeInfo()));
    if (type instanceof MapTypeInfo map) {
      return DataTypes.MAP(toFlink(map.getMapKeyTypeInfo()), toFlink(map.getMapValueTypeInfo()));
    }
    if (type instanceof StructTypeInfo struct) {
      List<DataTypes.Field> fields = new ArrayList<>();
      for (String name : struct.getAllStructFieldNames()) {
        fields.add(DataTypes.FIELD(name, toFlink(struct.getAllStructFieldTypeInfos().get(fields.size()))));
      }
      return DataTypes.ROW(fields);
    }
    if (!(type instanceof PrimitiveTypeInfo primitive)) throw unsupported(type);
    return switch (primitive.getPrimitiveCategory()) {
      case BOOLEAN -> DataTypes.BOOLEAN();
      case BYTE -> DataTypes.TINYINT();
      case SHORT -> DataTypes.SMALLINT();
      case INT -> DataTypes.INT();
      case LONG -> DataTypes.BIGINT();
      case FLOAT -> DataTypes.FLOAT();
      case DOUBLE -> DataTypes.DOUBLE();
      case DECIMAL -> DataTypes.DECIMAL(((DecimalTypeInfo) type).precision(), ((DecimalTypeInfo) type).scale());
      case STRING, VOID -> DataTypes.STRING();
      case CHAR -> DataTypes.CHAR(((CharTypeInfo) type).getLength());
      case VARCHAR -> DataTypes.VARCHAR(((VarcharTypeInfo) type).getLength());
      case BINARY -> DataTypes.BYTES();
      case DATE -> DataTypes.DATE();
      case TIMESTAMP -> DataTypes.TIMESTAMP(9);
      default -> throw unsupported(type);
    };
  }

  /** All text is a `string`: a literal is a CHAR in Flink, which few of Hive's functions take. */
  static TypeInfo toHive(LogicalType type) {
    List<LogicalType> parts = type.getChildren();
    return switch (type.getTypeRoot()) {
      case BOOLEAN -> TypeInfoFactory.booleanTypeInfo;
      case TINYINT -> TypeInfoFactory.byteTypeInfo;
      case SMALLINT -> TypeInfoFactory.shortTypeInfo;
      case INTEGER -> TypeInfoFactory.intTypeInfo;
      case BIGINT -> TypeInfoFactory.longTypeInfo;
      case FLOAT -> TypeInfoFactory.floatTypeInfo;
      case DOUBLE -> TypeInfoFactory.doubleTypeInfo;
      case DECIMAL -> TypeInfoFactory.getDecimalTypeInfo(((DecimalType) type).getPrecision(), ((DecimalType) type).getScale());
      case CHAR, VARCHAR -> TypeInfoFactory.stringTypeInfo;
      case BINARY, VARBINARY -> TypeInfoFactory.binaryTypeInfo;
      case DATE -> TypeInfoFactory.dateTypeInfo;
      case TIMESTAMP_WITHOUT_TIME_ZONE -> TypeInfoFactory.timestampTypeInfo;
      case ARRAY -> TypeInfoFactory.getListTypeInfo(toHive(parts.get(0)));
      case MAP -> TypeInfoFactory.getMapTypeInfo(toHive(parts.get(0)), toHive(parts.get(1)));
      case ROW -> TypeInfoFactory.getStructTypeInfo(
          new ArrayList<>(((RowType) type).getFieldNames()), new ArrayList<>(parts.stream().map(Types::toHive).toList()));
      default -> throw new ValidationException("Hive has no type for " + type.asSummaryString() + ". Cast the value.");
    };
  }

  private static ValidationException unsupported(TypeInfo type) {
    return new ValidationException("Hive's type '" + type.getTypeName() + "' is not supported.");
  }
}
