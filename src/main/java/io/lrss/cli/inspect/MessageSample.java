package io.lrss.cli.inspect;

import io.lrss.format.Excerpt;
import io.lrss.format.InputException;
import io.lrss.format.message.Decoded;
import io.lrss.format.message.MessageSettings;
import io.lrss.format.message.ReadingDecoder;
import io.lrss.network.Limits;
import io.lrss.network.Origin;
import io.lrss.network.Reading;
import io.lrss.network.assembly.NetworkNames;
import io.lrss.network.assembly.Spelling;
import io.lrss.table.CleanCsv;
import io.lrss.table.TableSummary;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Decodes some records as the job would, and says what came of them. */
final class MessageSample {
  private static final int MAX_VALUES = 200_000;
  private static final long MAX_KEPT_BYTES = 32 << 20;
  private static final int RECORD_BYTES = 300;
  private static final int MAX_CAUSES = 5;
  private static final int MAX_NETWORKS_SHOWN = 10;

  private final MessageSettings settings;
  private final PathSurvey survey;
  private final ReadingDecoder decoder;
  private final Consumer<String> notes;
  private final Map<String, NetworkNames> names = new HashMap<>();
  private final List<SuggestedPaths.Trial> trials = new ArrayList<>();

  /** By network, time and sensor. A sensor's first value for a time counts. */
  private final SortedMap<String, SortedMap<Instant, Map<String, Double>>> networks =
      new TreeMap<>();

  private final Map<String, String> causes = new LinkedHashMap<>();
  private long keptBytes;
  private long messages;
  private long rejected;
  private long values;
  private long repeated;
  private boolean cutShort;

  MessageSample(MessageSettings settings, Consumer<String> notes) {
    this.settings = settings;
    this.notes = notes;
    survey = new PathSurvey(notes);
    decoder = new ReadingDecoder(settings, survey);
  }

  /** Whether it has turned a record away, since it holds as much as it can. */
  boolean isCutShort() {
    return cutShort;
  }

  long messages() {
    return messages;
  }

  boolean hasReadings() {
    return !networks.isEmpty();
  }

  /** Takes a record; {@code place} says where it is, should it be rejected. */
  void add(
      byte @Nullable [] key,
      byte @Nullable [] value,
      Function<String, byte @Nullable []> headers,
      long timestamp,
      String place) {
    cutShort = values >= MAX_VALUES;
    if (cutShort) {
      return;
    }
    Origin origin = new Origin("", 0, messages++);
    Decoded decoded = decoder.decode(key, value, headers, timestamp, origin);
    keptBytes += RECORD_BYTES + (value == null ? 0 : value.length);
    if (keptBytes <= MAX_KEPT_BYTES) {
      trials.add(
          new SuggestedPaths.Trial(
              other -> other.decode(key, value, headers, timestamp, origin), decoded));
    }
    rejected += decoded.rejection() == null ? 0 : 1;
    if (decoded.rejection() != null && causes.size() < MAX_CAUSES) {
      causes.putIfAbsent(decoded.rejection().detail(), place);
    }
    for (Reading sent : decoded.readings()) {
      Reading reading =
          names
              .computeIfAbsent(sent.network(), n -> new NetworkNames())
              .resolve(sent, sensor -> false, this::note);
      Map<String, Double> row =
          networks
              .computeIfAbsent(reading.network(), n -> new TreeMap<>())
              .computeIfAbsent(reading.time(), t -> new LinkedHashMap<>(4));
      for (int i = 0; i < reading.values().length; i++, values++) {
        Double before = row.putIfAbsent(reading.sensors().get(i), reading.values()[i]);
        repeated += before != null && !before.equals(reading.values()[i]) ? 1 : 0;
      }
    }
  }

  /** Gives the notes that rest on all the records. */
  void finish() {
    decoder.finish();
    networks.values().stream()
        .map(
            rows ->
                rows.values().stream().flatMap(row -> row.keySet().stream()).distinct().toList())
        .map(Spelling::twinsAmong)
        .filter(Objects::nonNull)
        .findFirst()
        .ifPresent(this::note);
  }

  void note(String text) {
    notes.accept(Excerpt.plain(text, Integer.MAX_VALUE));
  }

  /** What was read and rejected, each network's sensors, and the messages' paths. */
  void describe(PrintWriter out) {
    out.print(
        fact(
            "messages",
            "%s: %s read, %s rejected%s"
                .formatted(
                    messages, messages - rejected, rejected, cutShort ? " (the first only)" : "")));
    causes.forEach((cause, place) -> out.print(fact("rejected", place + ": " + cause)));
    if (repeated > 0) {
      out.print(
          fact("clashes", repeated + " values are for a sensor and time that already has another"));
    }
    survey.facts(settings, trials).forEach((topic, text) -> out.print(fact(topic, text)));
    networks.keySet().stream()
        .limit(MAX_NETWORKS_SHOWN)
        .forEach(
            name -> {
              SortedMap<String, SortedMap<Instant, Map<String, Double>>> one =
                  networks.subMap(name, name + "\0");
              List<String> sensors = sensors(one);
              out.print(
                  "\n"
                      + TableSummary.of(
                          name, Map.of(), sensors, rows -> forEachTime(one, sensors, rows)));
            });
    if (networks.size() > MAX_NETWORKS_SHOWN) {
      out.print("\nand " + (networks.size() - MAX_NETWORKS_SHOWN) + " more networks\n");
    }
    out.print(survey.members());
  }

  /** What the readings lack, for where the description is not shown. */
  List<String> omissions() {
    List<String> lines = new ArrayList<>();
    causes.forEach(
        (cause, place) -> lines.add(Excerpt.plain(place, 500) + " is rejected: " + cause));
    if (cutShort) {
      lines.add("only the first " + messages + " messages were read");
    }
    return lines;
  }

  /** A column for each sensor, called NETWORK/SENSOR if there are several networks. */
  void writeCsv(PrintWriter out) {
    List<String> sensors = sensors(networks);
    out.print(CleanCsv.header(sensors));
    forEachTime(networks, sensors, (time, row) -> out.print(CleanCsv.row(time, row)));
  }

  private static List<String> sensors(Map<String, SortedMap<Instant, Map<String, Double>>> some) {
    Set<String> names = new TreeSet<>();
    some.forEach(
        (network, rows) ->
            rows.values()
                .forEach(
                    row ->
                        row.keySet()
                            .forEach(
                                sensor ->
                                    names.add(some.size() > 1 ? network + "/" + sensor : sensor))));
    if (names.size() > Limits.SENSORS) {
      throw new InputException(
          "the messages name over %s sensors, such as %s. If these are ids of messages, set --sensor-path"
              .formatted(Limits.SENSORS, Excerpt.of(names.iterator().next())));
    }
    return List.copyOf(names);
  }

  private static void forEachTime(
      Map<String, SortedMap<Instant, Map<String, Double>>> some,
      List<String> sensors,
      BiConsumer<Instant, double[]> receiver) {
    Set<Instant> times = new TreeSet<>();
    some.values().forEach(rows -> times.addAll(rows.keySet()));
    for (Instant time : times) {
      double[] row = new double[sensors.size()];
      Arrays.fill(row, Double.NaN);
      some.forEach(
          (network, rows) ->
              rows.getOrDefault(time, Map.of())
                  .forEach(
                      (sensor, value) ->
                          row[
                                  Collections.binarySearch(
                                      sensors, some.size() > 1 ? network + "/" + sensor : sensor)] =
                              value));
      receiver.accept(time, row);
    }
  }

  private static String fact(String topic, String text) {
    return "%-8s %s\n".formatted(topic, Excerpt.plain(text, 2000));
  }
}
