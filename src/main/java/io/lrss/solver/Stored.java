package io.lrss.solver;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Arrays in a stored warm start: a length, then the big-endian values. */
final class Stored {
  private static final int LONGEST = 1 << 27;

  private Stored() {}

  static void write(DataOutput out, double[] values) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES + values.length * Double.BYTES);
    bytes.putInt(values.length).asDoubleBuffer().put(values);
    out.write(bytes.array());
  }

  static void write(DataOutput out, int[] values) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate((1 + values.length) * Integer.BYTES);
    bytes.putInt(values.length).asIntBuffer().put(values);
    out.write(bytes.array());
  }

  static double[] doubles(DataInput in) throws IOException {
    ByteBuffer bytes = bytes(in, Double.BYTES);
    double[] values = new double[bytes.capacity() / Double.BYTES];
    bytes.asDoubleBuffer().get(values);
    return values;
  }

  static int[] ints(DataInput in) throws IOException {
    ByteBuffer bytes = bytes(in, Integer.BYTES);
    int[] values = new int[bytes.capacity() / Integer.BYTES];
    bytes.asIntBuffer().get(values);
    return values;
  }

  private static ByteBuffer bytes(DataInput in, int each) throws IOException {
    int length = in.readInt();
    if (length < 0 || length > LONGEST) {
      throw new IOException("the warm start is damaged: it has an array of length " + length);
    }
    byte[] bytes = new byte[length * each];
    in.readFully(bytes);
    return ByteBuffer.wrap(bytes);
  }
}
