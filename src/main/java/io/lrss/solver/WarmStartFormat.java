package io.lrss.solver;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;

/**
 * How a {@link WarmStart} is stored: a version byte, then the fields in the order written here. An
 * array is its length and then its big-endian values. Every version ever released must stay
 * readable, so a change takes a new version and a new case in {@link #read}.
 */
final class WarmStartFormat {
  private static final int VERSION = 3;

  /** A start without a memory is still written so, for the releases that read no later one. */
  private static final int VERSION_WITHOUT_MEMORY = 2;

  private static final int PAIR_BYTES = Integer.BYTES + 2 * Float.BYTES;
  private static final int MAX_ARRAY_LENGTH = 1 << 27;

  private WarmStartFormat() {}

  static void write(WarmStart start, DataOutput out) throws IOException {
    Estimate estimate = start.estimate();
    Memory memory = start.memory();
    out.writeByte(memory == null ? VERSION_WITHOUT_MEMORY : VERSION);
    out.writeBoolean(estimate != null);
    if (estimate != null) {
      write(estimate.factors(), out);
      write(estimate.centre(), out);
      write(estimate.graph(), out);
      write(estimate.dual(), out);
      out.writeDouble(estimate.sharpness());
      write(estimate.tuning(), out);
      out.writeInt(estimate.age());
      out.writeDouble(estimate.gapFill().agreement());
      out.writeDouble(estimate.gapFill().disagreement());
    }
    write(start.nodeOfSensor(), out);
    out.writeInt(start.dropped());
    if (memory != null) {
      write(memory, out);
    }
  }

  /** Reads what follows the version byte. */
  static WarmStart read(int version, DataInput in) throws IOException {
    return switch (version) {
      case 1, 2, 3 ->
          new WarmStart(
              in.readBoolean() ? estimate(version, in) : null,
              ints(in),
              in.readInt(),
              version >= 3 ? memory(in) : null);
      default ->
          throw new IOException(
              "the warm start has format " + version + "; this release reads up to " + VERSION);
    };
  }

  private static Estimate estimate(int version, DataInput in) throws IOException {
    return new Estimate(
        factors(version, in),
        doubles(in),
        new Graph(in.readInt(), ints(in), ints(in), doubles(in)),
        doubles(in),
        in.readDouble(),
        tuning(in),
        in.readInt(),
        new GapFillBlend(in.readDouble(), in.readDouble()));
  }

  private static Memory memory(DataInput in) throws IOException {
    int[] ages = ints(in);
    int[] counts = ints(in);
    ByteBuffer entries = bytes(in, PAIR_BYTES);
    PairList pairs = new PairList(ages.length);
    for (int row = 0; row < counts.length; row++) {
      for (int k = 0; k < counts[row]; k++) {
        pairs.add(row, entries.getInt(), entries.getFloat(), entries.getFloat());
      }
    }
    return new Memory(
        pairs.sorted(),
        ages,
        doubles(in),
        in.readDouble(),
        new Memory.Clock(in.readInt(), in.readInt(), in.readInt()));
  }

  /**
   * The pairs are the number that each row starts, and then the other end and two floats for each.
   */
  private static void write(Memory memory, DataOutput out) throws IOException {
    Graph pairs = memory.pairs().distances();
    int[] counts = new int[pairs.nodes()];
    ByteBuffer entries = ByteBuffer.allocate(Integer.BYTES + pairs.edges() * PAIR_BYTES);
    entries.putInt(pairs.edges());
    for (int e = 0; e < pairs.edges(); e++) {
      counts[pairs.source(e)]++;
      entries.putInt(pairs.target(e)).putFloat((float) pairs.weight(e));
      entries.putFloat((float) memory.pairs().correlations().weight(e));
    }
    write(memory.ages(), out);
    write(counts, out);
    out.write(entries.array());
    write(memory.dual(), out);
    out.writeDouble(memory.sharpness());
    out.writeInt(memory.clock().window());
    out.writeInt(memory.clock().past());
    out.writeInt(memory.clock().unmeasured());
  }

  private static Factors factors(int version, DataInput in) throws IOException {
    return new Factors(
        in.readInt(),
        in.readInt(),
        in.readInt(),
        doubles(in),
        doubles(in),
        doubles(in),
        version >= 2 && in.readBoolean());
  }

  private static Tuning tuning(DataInput in) throws IOException {
    return new Tuning(
        new Scales(in.readDouble(), doubles(in)),
        doubles(in),
        in.readBoolean(),
        in.readDouble(),
        in.readDouble(),
        in.readDouble());
  }

  private static void write(Tuning tuning, DataOutput out) throws IOException {
    out.writeDouble(tuning.scales().unit());
    write(tuning.scales().each(), out);
    write(tuning.range(), out);
    out.writeBoolean(tuning.sharedCentre());
    out.writeDouble(tuning.noise());
    out.writeDouble(tuning.weakShare());
    out.writeDouble(tuning.roughness());
  }

  private static void write(Factors factors, DataOutput out) throws IOException {
    out.writeInt(factors.nodes());
    out.writeInt(factors.steps());
    out.writeInt(factors.width());
    write(factors.left(), out);
    write(factors.right(), out);
    write(factors.singular(), out);
    out.writeBoolean(factors.isWhole());
  }

  private static void write(Graph graph, DataOutput out) throws IOException {
    out.writeInt(graph.nodes());
    write(IntStream.range(0, graph.edges()).map(graph::source).toArray(), out);
    write(IntStream.range(0, graph.edges()).map(graph::target).toArray(), out);
    write(IntStream.range(0, graph.edges()).mapToDouble(graph::weight).toArray(), out);
  }

  private static void write(double[] values, DataOutput out) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES + values.length * Double.BYTES);
    bytes.putInt(values.length).asDoubleBuffer().put(values);
    out.write(bytes.array());
  }

  private static void write(int[] values, DataOutput out) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate((1 + values.length) * Integer.BYTES);
    bytes.putInt(values.length).asIntBuffer().put(values);
    out.write(bytes.array());
  }

  private static double[] doubles(DataInput in) throws IOException {
    ByteBuffer bytes = bytes(in, Double.BYTES);
    double[] values = new double[bytes.capacity() / Double.BYTES];
    bytes.asDoubleBuffer().get(values);
    return values;
  }

  private static int[] ints(DataInput in) throws IOException {
    ByteBuffer bytes = bytes(in, Integer.BYTES);
    int[] values = new int[bytes.capacity() / Integer.BYTES];
    bytes.asIntBuffer().get(values);
    return values;
  }

  private static ByteBuffer bytes(DataInput in, int each) throws IOException {
    int length = in.readInt();
    if (length < 0 || length > MAX_ARRAY_LENGTH) {
      throw new IOException("the warm start is damaged: it has an array of length " + length);
    }
    byte[] bytes = new byte[length * each];
    in.readFully(bytes);
    return ByteBuffer.wrap(bytes);
  }
}
