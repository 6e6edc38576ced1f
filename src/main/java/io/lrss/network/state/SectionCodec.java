package io.lrss.network.state;

import io.lrss.network.StateVersion;
import java.io.EOFException;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The bytes of a {@link Section}, in format 3.
 *
 * <p>A section is its layout, which lists its fields' names and types, and then their values. A
 * layout or a text is spelled out where it first occurs and is a number from then on, so names cost
 * a network the same however many sensors it has. Whole numbers are zigzag varints.
 */
public final class SectionCodec {
  /** The types of field. A type's place here is its stored tag. */
  private static final List<Class<?>> TYPES =
      List.of(
          Long.class,
          Double.class,
          Boolean.class,
          String.class,
          Instant.class,
          Section.class,
          Section[].class,
          byte[].class,
          int[].class,
          long[].class,
          float[].class,
          double[].class,
          String[].class);

  private record Layout(List<String> names, List<Integer> tags) {}

  private SectionCodec() {}

  /** The stored form of a network's head, which is expected to take about so many bytes. */
  public static byte[] write(Section head, int expectedBytes) {
    Encoder encoder = new Encoder(expectedBytes);
    encoder.room(1).put((byte) StateVersion.V3.number());
    encoder.section(head);
    return Arrays.copyOf(encoder.out.array(), encoder.out.position());
  }

  /** A network's head in any format, to load from. */
  public static Section read(String network, byte[] head) throws IOException {
    try {
      ByteBuffer in = ByteBuffer.wrap(head);
      return switch (StateVersion.of(in.get())) {
        case V1, V2 -> read(network, write(ReleasedHead.read(network, head), head.length));
        case V3 -> new Decoder(in).section();
      };
    } catch (BufferUnderflowException e) {
      throw new EOFException();
    }
  }

  private static final class Encoder {
    private final Map<Layout, Integer> layouts = new HashMap<>();
    private final Map<String, Integer> texts = new HashMap<>();
    private ByteBuffer out;

    Encoder(int expectedBytes) {
      // Growing the buffer would be half of the time for which a checkpoint stalls the task.
      out = ByteBuffer.allocate(expectedBytes + expectedBytes / 16);
    }

    ByteBuffer room(int bytes) {
      if (out.remaining() < bytes) {
        out = ByteBuffer.allocate(2 * out.capacity() + bytes).put(out.flip());
      }
      return out;
    }

    void section(Section section) {
      List<Integer> tags = new ArrayList<>(section.values.size());
      section.values.forEach(value -> tags.add(TYPES.indexOf(value.getClass())));
      if (isNew(new Layout(section.names, tags), layouts)) {
        whole(tags.size());
        for (int k = 0; k < tags.size(); k++) {
          text(section.names.get(k));
          whole(tags.get(k));
        }
      }
      section.values.forEach(this::value);
    }

    private void value(Object value) {
      if (value instanceof Long whole) {
        whole(whole);
      } else if (value instanceof Double real) {
        room(Double.BYTES).putDouble(real);
      } else if (value instanceof Boolean on) {
        whole(on ? 1 : 0);
      } else if (value instanceof String text) {
        text(text);
      } else if (value instanceof Instant time) {
        whole(time.getEpochSecond());
        whole(time.getNano());
      } else if (value instanceof Section section) {
        section(section);
      } else {
        array(value);
      }
    }

    private void array(Object array) {
      whole(Array.getLength(array));
      if (array instanceof byte[] bytes) {
        room(bytes.length).put(bytes);
      } else if (array instanceof int[] ints) {
        for (int item : ints) {
          whole(item);
        }
      } else if (array instanceof long[] longs) {
        for (long item : longs) {
          whole(item);
        }
      } else if (array instanceof float[] floats) {
        for (float item : floats) {
          room(Float.BYTES).putFloat(item);
        }
      } else if (array instanceof double[] doubles) {
        for (double item : doubles) {
          room(Double.BYTES).putDouble(item);
        }
      } else {
        for (Object item : (Object[]) array) {
          value(item);
        }
      }
    }

    private void text(String text) {
      if (isNew(text, texts)) {
        // By character, because UTF-8 would change an id that holds half of a surrogate pair.
        whole(text.length());
        for (int k = 0; k < text.length(); k++) {
          unsigned(text.charAt(k));
        }
      }
    }

    /** Writes its number, which is the next free one if it has yet to be spelled out. */
    private <T> boolean isNew(T item, Map<T, Integer> numbers) {
      int next = numbers.size();
      int number = numbers.computeIfAbsent(item, unused -> next);
      unsigned(number);
      return number == next;
    }

    private void whole(long value) {
      unsigned((value << 1) ^ (value >> 63));
    }

    private void unsigned(long value) {
      ByteBuffer to = room(10);
      for (; (value & ~0x7F) != 0; value >>>= 7) {
        to.put((byte) (value | 0x80));
      }
      to.put((byte) value);
    }
  }

  private static final class Decoder {
    private final List<Layout> layouts = new ArrayList<>();
    private final List<String> texts = new ArrayList<>();
    private final ByteBuffer in;

    Decoder(ByteBuffer in) {
      this.in = in;
    }

    Section section() {
      int number = (int) unsigned();
      if (number == layouts.size()) {
        Layout layout = new Layout(new ArrayList<>(), new ArrayList<>());
        for (int left = length(); left > 0; left--) {
          // Interned, so that a name in the code equals it at a glance.
          layout.names.add(text().intern());
          layout.tags.add((int) whole());
        }
        layouts.add(layout);
      }
      Layout layout = layouts.get(number);
      List<Object> values = new ArrayList<>(layout.tags.size());
      layout.tags.forEach(tag -> values.add(value(TYPES.get(tag))));
      return new Section(layout.names, values, true);
    }

    private Object value(Class<?> type) {
      if (type == Long.class) {
        return whole();
      } else if (type == Double.class) {
        return in.getDouble();
      } else if (type == Boolean.class) {
        return whole() != 0;
      } else if (type == String.class) {
        return text();
      } else if (type == Instant.class) {
        return Instant.ofEpochSecond(whole(), whole());
      }
      return type == Section.class ? section() : array(type.getComponentType());
    }

    private Object array(Class<?> type) {
      Object array = Array.newInstance(type, length());
      if (array instanceof byte[] bytes) {
        in.get(bytes);
      } else if (array instanceof int[] ints) {
        Arrays.setAll(ints, k -> (int) whole());
      } else if (array instanceof long[] longs) {
        Arrays.setAll(longs, k -> whole());
      } else if (array instanceof float[] floats) {
        for (int k = 0; k < floats.length; k++) {
          floats[k] = in.getFloat();
        }
      } else if (array instanceof double[] doubles) {
        Arrays.setAll(doubles, k -> in.getDouble());
      } else {
        Arrays.setAll((Object[]) array, k -> value(type));
      }
      return array;
    }

    private String text() {
      int number = (int) unsigned();
      if (number == texts.size()) {
        char[] text = new char[length()];
        for (int k = 0; k < text.length; k++) {
          text[k] = (char) unsigned();
        }
        texts.add(new String(text));
      }
      return texts.get(number);
    }

    /** Each item takes a byte at least, so damage cannot ask for a huge array. */
    private int length() {
      long length = whole();
      if (length < 0 || length > in.remaining()) {
        throw new BufferUnderflowException();
      }
      return (int) length;
    }

    private long whole() {
      long value = unsigned();
      return (value >>> 1) ^ -(value & 1);
    }

    private long unsigned() {
      long value = 0;
      for (int shift = 0, next = -1; next < 0; shift += 7) {
        next = in.get();
        value |= (long) (next & 0x7F) << shift;
      }
      return value;
    }
  }
}
