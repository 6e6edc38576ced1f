package io.lrss.web.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lrss.format.output.OutputMessage;
import io.lrss.network.Limits;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The rejected records by reason, so that a flood of one sort does not hide another. */
final class Rejections {
  private static final int TEXT_LENGTH = 1000;
  private static final int MAX_REASONS = 16;
  private static final int EXAMPLES = 5;

  /** A job that restarts sends again at most what came after its last checkpoint. */
  private static final int REMEMBERED_IDS = 10_000;

  /** The times are the broker's, so a replay has none. */
  record Answer(
      String reason,
      long count,
      @Nullable Double first,
      @Nullable Double last,
      List<Example> examples) {}

  /** {@code place} is for people, and {@code cut} says that the payload fills its limit. */
  record Example(
      String id, String detail, String place, String payload, boolean cut, @Nullable Double time) {}

  private static final class Tally {
    final Deque<Example> newestFirst = new ArrayDeque<>();
    long count;
    double first;
    double last;
  }

  private final Map<String, Tally> reasons = new LinkedHashMap<>();
  private final Set<String> seen = new LinkedHashSet<>();

  void add(OutputMessage message, double written) {
    String id = message.text("id", Limits.NAME_LENGTH + 64);
    String reason = message.name("reason");
    OutputMessage.require(
        reasons.containsKey(reason) || reasons.size() < MAX_REASONS, "too many reasons");
    if (!seen.add(id)) {
      return;
    }
    if (seen.size() > REMEMBERED_IDS) {
      seen.remove(seen.iterator().next());
    }
    Tally tally = reasons.computeIfAbsent(reason, key -> new Tally());
    tally.first = tally.count == 0 ? written : Math.min(tally.first, written);
    tally.last = Math.max(tally.last, written);
    tally.count++;
    tally.newestFirst.addFirst(example(id, message, written));
    if (tally.newestFirst.size() > EXAMPLES) {
      tally.newestFirst.removeLast();
    }
  }

  private static Example example(String id, OutputMessage message, double written) {
    String place =
        "%s, partition %s, offset %s"
            .formatted(
                message.text("topic", TEXT_LENGTH),
                message.text("partition", 20),
                message.text("offset", 20));
    String network = message.text("network", Limits.NAME_LENGTH);
    String payload = message.text("payload", Limits.PAYLOAD_BYTES);
    return new Example(
        id,
        message.text("detail", TEXT_LENGTH),
        network.isEmpty() ? place : network + " · " + place,
        payload,
        // The cut falls before a character that does not fit, which has up to four bytes.
        payload.getBytes(UTF_8).length > Limits.PAYLOAD_BYTES - 4,
        PageJson.orNull(written));
  }

  List<Answer> answer() {
    return reasons.entrySet().stream()
        .map(
            entry ->
                new Answer(
                    entry.getKey(),
                    entry.getValue().count,
                    PageJson.orNull(entry.getValue().first),
                    PageJson.orNull(entry.getValue().last),
                    List.copyOf(entry.getValue().newestFirst)))
        .toList();
  }
}
