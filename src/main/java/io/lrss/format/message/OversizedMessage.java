package io.lrss.format.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lrss.format.BadMessageException;
import io.lrss.format.Excerpt;
import io.lrss.network.Limits;
import io.lrss.network.Rejection;
import java.util.Arrays;

/**
 * The text that the bridge copies in place of an MQTT message that is too large for the job or for
 * Kafka, so that the job rejects and counts it.
 */
public final class OversizedMessage {
  private static final String START = "(too large: ";
  private static final byte[] START_BYTES = START.getBytes(UTF_8);

  private OversizedMessage() {}

  /** The text for a message of this size. */
  public static byte[] standIn(int bytes, String topic) {
    return (START + bytes + " bytes on " + Excerpt.plain(topic, 200) + ")").getBytes(UTF_8);
  }

  /** Throws if the value is such a text. */
  static void refuse(byte[] value) {
    int length = START_BYTES.length;
    if (value.length > length && Arrays.equals(value, 0, length, START_BYTES, 0, length)) {
      throw new BadMessageException(
          Rejection.Reason.LIMIT,
          "an MQTT message was past the limit on message bytes, %s, or past Kafka's own"
              .formatted(Limits.MESSAGE_BYTES));
    }
  }
}
