package io.lrss.web.history;

import io.lrss.format.BadMessageException;
import io.lrss.format.message.AnnotationJson;
import io.lrss.network.Annotation;
import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The latest annotations of all networks, in the order of their writing. */
final class AnnotationHistory {
  /** An annotation, and when the broker took it; NaN in a replay. */
  record Entry(Annotation annotation, double written) {
    /** Whether it dates from this step or later. One without a time goes by the broker's clock. */
    boolean isFrom(double step, double stepWritten) {
      Instant time = annotation.time();
      return time == null ? written >= stepWritten : PageJson.millis(time) >= step;
    }

    Answer answer(Collection<String> ids) {
      String pattern = annotation.sensor();
      boolean plain = pattern.indexOf('*') < 0 && pattern.indexOf('?') < 0;
      return new Answer(
          annotation.action().code(),
          plain ? List.of(pattern) : ids.stream().filter(annotation::matches).toList(),
          millis(annotation.time()),
          millis(annotation.end()),
          annotation.to(),
          annotation.note(),
          PageJson.orNull(written));
    }

    private static @Nullable Double millis(@Nullable Instant time) {
      return time == null ? null : PageJson.millis(time);
    }
  }

  /** An annotation as the page has it, with the sensors that it matches. */
  record Answer(
      String action,
      List<String> sensors,
      @Nullable Double time,
      @Nullable Double end,
      @Nullable String to,
      @Nullable String note,
      @Nullable Double written) {}

  private final Set<Entry> entries = new LinkedHashSet<>();

  void add(byte[] record, double written) {
    try {
      entries.add(new Entry(AnnotationJson.read(record), written));
    } catch (BadMessageException e) {
      // The job rejects it too, and the page shows that.
      return;
    }
    if (entries.size() > Retention.ANNOTATIONS) {
      entries.remove(entries.iterator().next());
    }
  }

  List<Entry> of(String network) {
    return entries.stream()
        .filter(e -> e.annotation.network() == null || network.equals(e.annotation.network()))
        .toList();
  }
}
