package io.lrss.pipeline;

import io.lrss.format.message.Decoded;
import io.lrss.format.message.ReadingDecoder;
import io.lrss.network.Arrival;
import io.lrss.network.Limits;
import io.lrss.network.Origin;
import io.lrss.network.Reading;
import io.lrss.network.ReadingEvent;
import io.lrss.network.Rejection;
import io.lrss.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The first stage: a record's bytes into inputs. */
public final class Decoding {
  /** The timestamp of a record that has none. */
  public static final long NO_TIMESTAMP = -1;

  private final ReadingDecoder decoder;

  /** A stage for the message format that the settings name. */
  public Decoding(Settings settings) {
    // The log is set up at its first use, which most replays never come to.
    decoder =
        new ReadingDecoder(
            settings.messages(), note -> LoggerFactory.getLogger(Decoding.class).warn(note));
  }

  /** Gives the notes that had to wait for the end of the input. */
  public void finish() {
    decoder.finish();
  }

  /** At least one input, whatever the record holds. */
  public List<ReadingEvent> decode(
      byte @Nullable [] key,
      byte @Nullable [] value,
      Function<String, byte @Nullable []> headers,
      long timestamp,
      Origin origin) {
    Decoded decoded = decoder.decode(key, value, headers, timestamp, origin);
    Rejection rejection = decoded.rejection();
    if (rejection != null) {
      return List.of(rejection);
    }
    // One byte more than is shown tells whether the cut splits a character.
    int kept = Limits.PAYLOAD_BYTES + 1;
    byte[] payload =
        Objects.requireNonNull(value).length > kept ? Arrays.copyOf(value, kept) : value;
    List<ReadingEvent> inputs = new ArrayList<>(decoded.readings().size());
    for (Reading reading : decoded.readings()) {
      inputs.add(new Arrival(reading, origin, payload, inputs.isEmpty()));
    }
    return inputs;
  }
}
