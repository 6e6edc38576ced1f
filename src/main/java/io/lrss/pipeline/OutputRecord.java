package io.lrss.pipeline;

import io.lrss.format.BadMessageException;
import io.lrss.format.message.MessageWriter;
import io.lrss.format.message.ReadingDecoder;
import io.lrss.network.Origin;
import io.lrss.network.Rejection;
import io.lrss.settings.Topic;
import org.jspecify.annotations.Nullable;

/**
 * An output as Kafka gets it.
 *
 * @param key the network's name in UTF-8; null for a rejected record that named none
 * @param history whether it gets the {@link #HISTORY_HEADER}
 */
public record OutputRecord(Topic topic, byte @Nullable [] key, byte[] json, boolean history) {
  /** Marks an alert or a fault from before the job went live, so that nobody is paged for it. */
  public static final String HISTORY_HEADER = "lrss-history";

  /** One without a header. */
  public OutputRecord(Topic topic, byte @Nullable [] key, byte[] json) {
    this(topic, key, json, false);
  }

  /** The rejection of a record of the annotations topic. */
  public static OutputRecord rejectedAnnotation(
      BadMessageException cause, byte @Nullable [] value, Origin origin) {
    Rejection rejection =
        new Rejection(cause.reason(), cause.detail(), null, origin, ReadingDecoder.payload(value));
    return new OutputRecord(Topic.REJECTED, null, new MessageWriter().rejection(rejection));
  }
}
