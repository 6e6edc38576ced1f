package io.lrss.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * A version of the stored state. Each stored value starts with its version's number, so that one
 * checkpoint may hold values of several versions: a value is rewritten only when it changes.
 *
 * <p>A package's reader switches on the version and has a method for each. A released version's
 * bytes never change; a new field goes into a new constant here.
 */
public enum StateVersion {
  V1(1),
  V2(2),
  V3(3);

  /** The newest version, which marks checkpoints and data folders. */
  public static final StateVersion CURRENT = V3;

  private final int number;

  StateVersion(int number) {
    this.number = number;
  }

  /** The number that is stored. */
  public int number() {
    return number;
  }

  /**
   * The version of a stored number.
   *
   * @throws IOException if it is not known to this release
   */
  public static StateVersion of(int number) throws IOException {
    if (number < 1 || number > values().length) {
      throw new IOException(
          "the saved state has format %d, and this lrss reads formats 1 to %d: use a later release"
              .formatted(number, values().length));
    }
    return values()[number - 1];
  }

  /** Reads the first byte of a stored value. */
  public static StateVersion read(DataInput in) throws IOException {
    return of(in.readByte());
  }

  /** Writes the first byte of a stored value. */
  public void write(DataOutput out) throws IOException {
    out.writeByte(number());
  }
}
