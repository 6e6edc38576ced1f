package io.lrss.network.state;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A part of a network's stored state: named fields, and sections within it.
 *
 * <p>A class states its fields once, and the same lines save and load them: {@code count =
 * state.field("count", count)}. On saving, a call records the value and returns it. On loading, it
 * returns the stored value, or the given one if the state is older than the field. So a field is
 * added with one line. A released name keeps its type and meaning for good.
 */
public final class Section {
  final List<String> names;
  final List<Object> values;
  private final boolean loading;

  /** Fields are nearly always asked for in the order of their saving. */
  private int next;

  /** An empty section to save into. */
  public Section() {
    this(new ArrayList<>(), new ArrayList<>(), false);
  }

  Section(List<String> names, List<Object> values, boolean loading) {
    this.names = names;
    this.values = values;
    this.loading = loading;
  }

  /** Whether calls return what was stored, rather than record what they are given. */
  public boolean isLoading() {
    return loading;
  }

  /** Whether there is a field or a section of that name. */
  public boolean has(String name) {
    return names.contains(name);
  }

  /** A whole number. Small ones take little room. */
  public long field(String name, long value) {
    return field(name, Long.valueOf(value));
  }

  /** As for a {@code long}. */
  public int field(String name, int value) {
    return (int) field(name, (long) value);
  }

  /** A real number, to the last bit. */
  public double field(String name, double value) {
    return field(name, Double.valueOf(value));
  }

  /** As for a {@code double}. */
  public float field(String name, float value) {
    return (float) field(name, (double) value);
  }

  /** A switch. */
  public boolean field(String name, boolean value) {
    return field(name, Boolean.valueOf(value));
  }

  /** A constant, by its name. */
  public <E extends Enum<E>> E field(String name, E value) {
    return Enum.valueOf(value.getDeclaringClass(), field(name, value.name()));
  }

  /** Ids, or other texts. */
  public List<String> field(String name, List<String> value) {
    return List.of(field(name, value.toArray(new String[0])));
  }

  /** A text, an instant, or an array of bytes, ints, longs, floats, doubles or texts. */
  @SuppressWarnings("unchecked") // The class is the value's own.
  public <T> T field(String name, T value) {
    T stored = nullable(name, value, (Class<T>) value.getClass());
    return stored == null ? value : stored;
  }

  /** The same for a value that may be null, and then loads as null. */
  public <T> @Nullable T nullable(String name, @Nullable T value, Class<T> type) {
    if (loading) {
      int place = next < names.size() && names.get(next).equals(name) ? next : names.indexOf(name);
      next = place + 1;
      return place < 0 ? null : type.cast(values.get(place));
    }
    if (value != null) {
      assert !has(name) : name + " is saved twice";
      names.add(name);
      values.add(value);
    }
    return value;
  }

  /** An array of fixed length, which loading fills in place. */
  public void fill(String name, Object array) {
    System.arraycopy(field(name, array), 0, array, 0, Array.getLength(array));
  }

  /** A section within this one. One that was never stored loads as empty. */
  public Section section(String name) {
    return field(name, new Section(new ArrayList<>(), new ArrayList<>(), loading));
  }

  /**
   * A list, with a section for each item. On saving, the given list is returned.
   *
   * @param blank makes an item to load into
   * @param fields passes an item's fields through its section, and returns that item or a new one
   */
  public <T> List<T> list(
      String name, List<T> items, Supplier<T> blank, BiFunction<T, Section, T> fields) {
    Section[] sections = sections(name, items.size());
    List<T> passed = new ArrayList<>(sections.length);
    for (int k = 0; k < sections.length; k++) {
      passed.add(fields.apply(loading ? blank.get() : items.get(k), sections[k]));
    }
    return loading ? passed : items;
  }

  /** As {@link #list}, for an item that may be absent. */
  public <T> @Nullable T optional(
      String name, @Nullable T item, Supplier<T> blank, BiFunction<T, Section, T> fields) {
    if (loading) {
      return has(name) ? fields.apply(blank.get(), section(name)) : null;
    }
    if (item != null) {
      Objects.requireNonNull(fields.apply(item, section(name)));
    }
    return item;
  }

  /** So many new sections to save into, or all those that were stored. */
  public Section[] sections(String name, int count) {
    Section[] fresh = new Section[loading ? 0 : count];
    Arrays.setAll(fresh, k -> new Section());
    return field(name, fresh);
  }

  /** A map, as a list whose items also have a {@code step}. Loading adds to it. */
  public <T> void byStep(String name, Map<Long, T> map, T blank, BiFunction<T, Section, T> fields) {
    List<Map.Entry<Long, T>> entries =
        list(
            name,
            List.copyOf(map.entrySet()),
            () -> Map.entry(0L, blank),
            (entry, own) ->
                Map.entry(own.field("step", entry.getKey()), fields.apply(entry.getValue(), own)));
    if (loading) {
      entries.forEach(entry -> map.put(entry.getKey(), entry.getValue()));
    }
  }

  /** Writes itself to a stream. */
  public interface Writer {
    /** Writes all of its bytes. */
    void write(DataOutput out) throws IOException;
  }

  /** Reads what a {@link Writer} wrote. */
  public interface Reader {
    /** Reads all of its bytes. */
    void read(DataInput in) throws IOException;
  }

  /** Bytes in a format of their own. The reader is not called if none were stored. */
  public void bytes(String name, @Nullable Writer writer, Reader reader) {
    try {
      if (loading && has(name)) {
        reader.read(new DataInputStream(new ByteArrayInputStream(field(name, new byte[0]))));
      } else if (!loading && writer != null) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        writer.write(new DataOutputStream(bytes));
        field(name, bytes.toByteArray());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
