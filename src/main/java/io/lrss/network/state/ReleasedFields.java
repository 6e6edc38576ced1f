package io.lrss.network.state;

import io.lrss.network.StoredValues;
import java.io.DataInput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * Copies the unnamed fields of formats 1 and 2, which a {@link DataOutput} wrote, into a section.
 */
record ReleasedFields(DataInput in, Section out) {
  ReleasedFields into(Section other) {
    return new ReleasedFields(in, other);
  }

  ReleasedFields section(String name) {
    return into(out.section(name));
  }

  /** A list of so many items. */
  List<ReleasedFields> list(String name, int count) {
    return Arrays.stream(out.sections(name, count)).map(this::into).toList();
  }

  /**
   * Copies fields in order.
   *
   * @param fields such as {@code "int count, double mean"}
   */
  void copy(String fields) throws IOException {
    for (String field : fields.split(",", -1)) {
      String[] typeAndName = field.strip().split(" ", -1);
      Object value =
          switch (typeAndName[0]) {
            case "byte" -> Long.valueOf(in.readByte());
            case "short" -> Long.valueOf(in.readShort());
            case "int" -> Long.valueOf(in.readInt());
            case "long" -> Long.valueOf(in.readLong());
            case "double" -> Double.valueOf(in.readDouble());
            case "boolean" -> Boolean.valueOf(in.readBoolean());
            case "text" -> in.readUTF();
            case "texts" -> StoredValues.readNames(in).toArray(new String[0]);
            case "time" -> StoredValues.readTime(in);
            default -> throw new IllegalArgumentException(field);
          };
      out.field(typeAndName[1], value);
    }
  }

  /** A field that has been copied. */
  <T> T get(String name, Class<T> type) {
    return type.cast(out.values.get(out.names.indexOf(name)));
  }
}
