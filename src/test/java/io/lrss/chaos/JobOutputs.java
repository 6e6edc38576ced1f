package io.lrss.chaos;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.format.output.OutputMessage;
import io.lrss.kafka.TopicReader;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.Topic;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.kafka.clients.producer.RecordMetadata;

/** Reads what one job commits, and holds it to the delivery guarantees. */
final class JobOutputs implements AutoCloseable {
  private static final int STEPS_BEFORE_FIRST_GRAPH = 19;

  private final String name;
  private final boolean exactlyOnce;
  private final TopicReader reader;
  private final Map<String, String> contentById = new HashMap<>();
  private final Map<String, SortedMap<Instant, OutputMessage>> rawSteps = new HashMap<>();
  private final Map<String, SortedSet<Instant>> graphTimes = new HashMap<>();
  private final Set<String> rejectedPlaces = new HashSet<>();
  private int repeats;
  private int maintainedSteps;
  private int rejectedAnnotations;

  JobOutputs(String name, KafkaSettings kafka) {
    this.name = name;
    exactlyOnce = kafka.exactlyOnce();
    reader = new TopicReader(kafka, Topic.OUTPUTS, true);
    for (String network : DirtyFeed.NETWORKS) {
      rawSteps.put(network, new TreeMap<>());
      graphTimes.put(network, new TreeSet<>());
    }
  }

  /** Reads for a moment. It fails at once on an id with two contents, or a forbidden repeat. */
  void poll() {
    reader.poll(this::add);
  }

  private void add(Topic topic, byte[] json) {
    OutputMessage message = OutputMessage.parse(json);
    String content = new String(json, UTF_8);
    String earlier = contentById.putIfAbsent(topic + " " + message.text("id"), content);
    if (earlier != null) {
      assertThat(content).as("%s: one id has one content", name).isEqualTo(earlier);
      assertThat(exactlyOnce).as("%s: exactly-once has repeated %s", name, content).isFalse();
      repeats++;
    }
    String network = message.text("network");
    switch (topic) {
      case DENOISED -> {
        rawSteps.get(network).put(message.time("time"), message.object("raw"));
        maintainedSteps += content.contains("\"maintenance\"") ? 1 : 0;
      }
      case GRAPHS -> graphTimes.get(network).add(message.time("time"));
      case REJECTED -> {
        if (message.text("topic").endsWith(Topic.ANNOTATIONS.word())) {
          rejectedAnnotations++;
        } else {
          rejectedPlaces.add(
              (int) message.number("partition", -1) + "/" + (long) message.number("offset", -1));
        }
      }
      default -> {}
    }
  }

  /** Whether every network has a step at that time or later. */
  boolean hasReached(Instant time) {
    return rawSteps.values().stream().noneMatch(steps -> steps.tailMap(time).isEmpty());
  }

  /** The records that are neither in their denoised step nor rejected. */
  List<DirtyFeed.Sent> unaccounted(List<DirtyFeed.Sent> records) throws Exception {
    List<DirtyFeed.Sent> unaccounted = new ArrayList<>();
    for (DirtyFeed.Sent sent : records) {
      RecordMetadata place = sent.place().get();
      if (!isInItsStep(sent)
          && !rejectedPlaces.contains(place.partition() + "/" + place.offset())) {
        unaccounted.add(sent);
      }
    }
    return unaccounted;
  }

  private boolean isInItsStep(DirtyFeed.Sent sent) {
    OutputMessage raw = rawSteps.get(sent.network()).get(sent.time());
    return raw != null
        && !sent.values().isEmpty()
        && sent.values().entrySet().stream()
            .allMatch(value -> raw.number(value.getKey(), Double.NaN) == value.getValue());
  }

  /** Reads to the end, and checks that nothing is missing. */
  void assertComplete(List<DirtyFeed.Sent> records) throws Exception {
    reader.drain(this::add);
    assertThat(unaccounted(records).stream().limit(10)).as("%s: lost readings", name).isEmpty();
    assertThat(rejectedPlaces.size()).as("%s: rejected", name).isBetween(1, records.size() / 8);
    assertThat(maintainedSteps).as("%s: steps under maintenance", name).isPositive();
    assertThat(rejectedAnnotations).as("%s: rejected annotations", name).isPositive();
    assertThat(rawSteps.get("vectors").keySet())
        .as("%s: the steps of whole vectors, none of which came late", name)
        .containsAll(
            records.stream()
                .filter(sent -> sent.network().equals("vectors") && sent.values().size() > 1)
                .map(DirtyFeed.Sent::time)
                .toList());
    rawSteps.forEach(
        (network, steps) ->
            assertThat(List.copyOf(graphTimes.get(network)))
                .as("%s: a graph for each step of %s", name, network)
                .isNotEmpty()
                .isEqualTo(steps.keySet().stream().skip(STEPS_BEFORE_FIRST_GRAPH).toList()));
  }

  /** Whether all that {@link #assertComplete} looks for seems to have come. */
  boolean isComplete(List<DirtyFeed.Sent> records) throws Exception {
    return unaccounted(records).isEmpty()
        && DirtyFeed.NETWORKS.stream()
            .allMatch(network -> graphTimes.get(network).contains(rawSteps.get(network).lastKey()));
  }

  @Override
  public String toString() {
    return "%s, %s: %d steps, %d messages, %d identical repeats, %d rejected"
        .formatted(
            name,
            exactlyOnce ? "exactly-once" : "at-least-once",
            rawSteps.values().stream().mapToInt(Map::size).sum(),
            contentById.size(),
            repeats,
            rejectedPlaces.size());
  }

  @Override
  public void close() {
    reader.close();
  }
}
