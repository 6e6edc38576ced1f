package io.lrss.network;

/** The sizes past which a record is rejected. Each is well above real use. */
public final class Limits {
  /** Bytes in one input message. */
  public static final int MESSAGE_BYTES = 1 << 20;

  /** Nesting of arrays and objects in a JSON message. */
  public static final int JSON_DEPTH = 32;

  /** Values in one message that is searched for them. */
  public static final int MESSAGE_VALUES = 100_000;

  /** Characters in the name of a network or a sensor. */
  public static final int NAME_LENGTH = 256;

  /** Sensors in one network. */
  public static final int SENSORS = 5_000;

  /** Steps of one network that wait for readings at one time. */
  public static final int OPEN_STEPS = 10_000;

  /** Sensors times window steps in one network. */
  public static final int WINDOW_CELLS = 2_000_000;

  /** Annotations of one network whose time is still to come. */
  public static final int ANNOTATIONS = 10_000;

  /** Steps before faults can be found in a sensor. */
  public static final int WARM_UP_STEPS = 240;

  /** Bytes of a rejected record that are kept as its payload. */
  public static final int PAYLOAD_BYTES = 1024;

  private Limits() {}

  /** Refuses a value that is too small, by the name of its setting. */
  public static void requireAtLeast(int least, String name, int value) {
    if (value < least) {
      throw new IllegalArgumentException(name + " must be at least " + least + ", not " + value);
    }
  }
}
