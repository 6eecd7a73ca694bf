package freshet.hive;

import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.table.data.ArrayData;
import org.apache.flink.table.data.DecimalData;
import org.apache.flink.table.data.GenericArrayData;
import org.apache.flink.table.data.GenericMapData;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.MapData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.table.types.logical.DecimalType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.TimestampType;
import org.apache.hadoop.hive.common.type.Date;
import org.apache.hadoop.hive.common.type.HiveDecimal;
import org.apache.hadoop.hive.common.type.Timestamp;
import org.apache.hadoop.hive.serde2.io.ByteWritable;
import org.apache.hadoop.hive.serde2.io.DateWritableV2;
import org.apache.hadoop.hive.serde2.io.DoubleWritable;
import org.apache.hadoop.hive.serde2.io.HiveDecimalWritable;
import org.apache.hadoop.hive.serde2.io.ShortWritable;
import org.apache.hadoop.hive.serde2.io.TimestampWritableV2;
import org.apache.hadoop.hive.serde2.objectinspector.ListObjectInspector;
import org.apache.hadoop.hive.serde2.objectinspector.MapObjectInspector;
import org.apache.hadoop.hive.serde2.objectinspector.ObjectInspector;
import org.apache.hadoop.hive.serde2.objectinspector.PrimitiveObjectInspector;
import org.apache.hadoop.hive.serde2.objectinspector.StructField;
import org.apache.hadoop.hive.serde2.objectinspector.StructObjectInspector;
import org.apache.hadoop.hive.serde2.objectinspector.primitive.HiveCharObjectInspector;
import org.apache.hadoop.hive.serde2.objectinspector.primitive.PrimitiveObjectInspectorUtils;
import org.apache.hadoop.hive.serde2.typeinfo.TypeInfoUtils;
import org.apache.hadoop.io.BooleanWritable;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.FloatWritable;
import org.apache.hadoop.io.IntWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.Text;

/** Converts between Flink's internal values and Hive's. Hive is given writables, which some of its functions assume. */
final class Values {
  private Values() {}

  /** Reads what {@link #toHive} gives. */
  static ObjectInspector inspectorOf(LogicalType type) {
    return TypeInfoUtils.getStandardWritableObjectInspectorFromTypeInfo(Types.toHive(type));
  }

  static Object toHive(Object value, LogicalType type) {
    if (value == null) return null;
    List<LogicalType> parts = type.getChildren();
    return switch (type.getTypeRoot()) {
      case BOOLEAN -> new BooleanWritable((Boolean) value);
      case TINYINT -> new ByteWritable((Byte) value);
      case SMALLINT -> new ShortWritable((Short) value);
      case INTEGER -> new IntWritable((Integer) value);
      case BIGINT -> new LongWritable((Long) value);
      case FLOAT -> new FloatWritable((Float) value);
      case DOUBLE -> new DoubleWritable((Double) value);
      case DECIMAL -> new HiveDecimalWritable(HiveDecimal.create(((DecimalData) value).toBigDecimal()));
      case CHAR, VARCHAR -> new Text(((StringData) value).toBytes());
      case BINARY, VARBINARY -> new BytesWritable((byte[]) value);
      case DATE -> new DateWritableV2((Integer) value);
      case TIMESTAMP_WITHOUT_TIME_ZONE -> {
        LocalDateTime time = ((TimestampData) value).toLocalDateTime();
        yield new TimestampWritableV2(Timestamp.ofEpochSecond(time.toEpochSecond(ZoneOffset.UTC), time.getNano()));
      }
      case ARRAY -> arrayToHive((ArrayData) value, parts.get(0));
      case MAP -> {
        List<Object> keys = arrayToHive(((MapData) value).keyArray(), parts.get(0));
        List<Object> entries = arrayToHive(((MapData) value).valueArray(), parts.get(1));
        Map<Object, Object> map = new LinkedHashMap<>();
        for (int i = 0; i < keys.size(); i++) map.put(keys.get(i), entries.get(i));
        yield map;
      }
      case ROW -> {
        List<Object> fields = new ArrayList<>();
        for (LogicalType part : parts) {
          fields.add(toHive(RowData.createFieldGetter(part, fields.size()).getFieldOrNull((RowData) value), part));
        }
        yield fields;
      }
      default -> throw new IllegalArgumentException("Hive has no type for " + type);
    };
  }

  /** The result shares nothing with the value, which Hive reuses. */
  static Object fromHive(Object value, ObjectInspector inspector, LogicalType type) {
    if (value == null) return null;
    List<LogicalType> parts = type.getChildren();
    if (inspector instanceof PrimitiveObjectInspector primitive) return primitiveFromHive(value, primitive, type);
    if (inspector instanceof ListObjectInspector list) {
      List<?> items = list.getList(value);
      if (items == null) return null;
      ObjectInspector element = list.getListElementObjectInspector();
      return new GenericArrayData(items.stream().map(item -> fromHive(item, element, parts.get(0))).toArray());
    }
    if (inspector instanceof MapObjectInspector map) {
      Map<?, ?> entries = map.getMap(value);
      if (entries == null) return null;
      Map<Object, Object> converted = new LinkedHashMap<>();
      entries.forEach((key, entry) -> converted.put(
          fromHive(key, map.getMapKeyObjectInspector(), parts.get(0)),
          fromHive(entry, map.getMapValueObjectInspector(), parts.get(1))));
      return new GenericMapData(converted);
    }
    GenericRowData row = new GenericRowData(parts.size());
    for (int i = 0; i < parts.size(); i++) row.setField(i, fieldFromHive(value, (StructObjectInspector) inspector, i, parts.get(i)));
    return row;
  }

  /** A partition may have been written before its table got this field. */
  static Object fieldFromHive(Object struct, StructObjectInspector inspector, int position, LogicalType type) {
    List<? extends StructField> fields = inspector.getAllStructFieldRefs();
    if (position >= fields.size()) return null;
    StructField field = fields.get(position);
    return fromHive(inspector.getStructFieldData(struct, field), field.getFieldObjectInspector(), type);
  }

  private static Object primitiveFromHive(Object value, PrimitiveObjectInspector inspector, LogicalType type) {
    return switch (type.getTypeRoot()) {
      case BOOLEAN -> (Object) PrimitiveObjectInspectorUtils.getBoolean(value, inspector);
      case TINYINT -> (Object) PrimitiveObjectInspectorUtils.getByte(value, inspector);
      case SMALLINT -> (Object) PrimitiveObjectInspectorUtils.getShort(value, inspector);
      case INTEGER -> (Object) PrimitiveObjectInspectorUtils.getInt(value, inspector);
      case BIGINT -> (Object) PrimitiveObjectInspectorUtils.getLong(value, inspector);
      case FLOAT -> (Object) PrimitiveObjectInspectorUtils.getFloat(value, inspector);
      case DOUBLE -> (Object) PrimitiveObjectInspectorUtils.getDouble(value, inspector);
      case CHAR, VARCHAR -> StringData.fromString(inspector instanceof HiveCharObjectInspector padded
          ? padded.getPrimitiveJavaObject(value).getPaddedValue()
          : PrimitiveObjectInspectorUtils.getString(value, inspector));
      case BINARY, VARBINARY -> {
        BytesWritable bytes = PrimitiveObjectInspectorUtils.getBinary(value, inspector);
        yield bytes == null ? null : Arrays.copyOf(bytes.getBytes(), bytes.getLength());
      }
      case DECIMAL -> {
        HiveDecimal decimal = PrimitiveObjectInspectorUtils.getHiveDecimal(value, inspector);
        if (decimal == null) yield null;
        BigDecimal number = decimal.bigDecimalValue();
        yield DecimalData.fromBigDecimal(number, ((DecimalType) type).getPrecision(), ((DecimalType) type).getScale());
      }
      case DATE -> {
        Date date = PrimitiveObjectInspectorUtils.getDate(value, inspector);
        yield date == null ? null : (Object) date.toEpochDay();
      }
      case TIMESTAMP_WITHOUT_TIME_ZONE -> {
        Timestamp time = PrimitiveObjectInspectorUtils.getTimestamp(value, inspector);
        if (time == null) yield null;
        int unit = (int) Math.pow(10, 9 - ((TimestampType) type).getPrecision());
        int nanos = time.getNanos() / unit * unit;
        yield TimestampData.fromLocalDateTime(LocalDateTime.ofEpochSecond(time.toEpochSecond(), nanos, ZoneOffset.UTC));
      }
      default -> throw new IllegalArgumentException("Hive's " + inspector.getTypeName() + " cannot be read as " + type);
    };
  }

  private static List<Object> arrayToHive(ArrayData array, LogicalType element) {
    ArrayData.ElementGetter getter = ArrayData.createElementGetter(element);
    List<Object> items = new ArrayList<>();
    for (int i = 0; i < array.size(); i++) items.add(toHive(getter.getElementOrNull(array, i), element));
    return items;
  }
}
