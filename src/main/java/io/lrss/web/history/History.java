package io.lrss.web.history;

import io.lrss.format.output.ForeignMessageException;
import io.lrss.format.output.OutputMessage;
import io.lrss.network.Limits;
import io.lrss.settings.Topic;
import io.lrss.table.SensorInfo;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the page shows, within a bound on the heap. Networks share it equally as far as they need
 * it, and the few that someone has looked at last get more. Safe for many threads.
 */
public final class History {
  private static final int MAX_VIEWED = 4;
  private static final int MAX_LISTED_INCIDENTS = 5000;

  /**
   * What feeds a live page.
   *
   * @param topic where readings go
   * @param faultsRefused whether the broker does not let the page read the faults
   * @param now by the server's clock, which a browser's may not match
   */
  public record Feed(
      String state,
      String servers,
      String topic,
      String prefix,
      boolean faultsRefused,
      double now) {}

  /**
   * What the page asks for first.
   *
   * @param networks those that need attention come first, in the order of their worst incidents
   * @param partial whether networks were left out
   * @param warmUpSteps after which faults are found
   */
  public record Overview(
      @Nullable Feed feed,
      List<NetworkHistory.Summary> networks,
      List<Rejections.Answer> rejected,
      long skipped,
      boolean partial,
      int warmUpSteps) {}

  /** The incidents of all networks, the worst first; {@code partial} says that there were more. */
  public record IncidentList(List<Incident.Answer> incidents, boolean partial) {}

  private final Retention retention;
  private final Function<String, List<SensorInfo>> sensors;
  private final PartJoiner parts = new PartJoiner();
  private final RepeatedGraphs repeats = new RepeatedGraphs();
  private final Rejections rejections = new Rejections();
  private final AnnotationHistory annotations = new AnnotationHistory();

  /** The one heard from longest ago comes first. */
  private final Map<String, NetworkHistory> networks = new LinkedHashMap<>();

  private final Set<String> viewed = new LinkedHashSet<>();
  private final Set<String> withFaults = new HashSet<>();

  /** The most bytes that one network may take. */
  private long share;

  private long bytes;
  private long skipped;
  private boolean partial;

  public History(Retention retention, Function<String, List<SensorInfo>> sensors) {
    this.retention = retention;
    this.sensors = sensors;
    share = retention.bytes() / 8 * 6;
  }

  /** Takes one line of a replay's file. */
  public void accept(Topic topic, byte[] record) {
    accept(topic, record, Double.NaN);
  }

  /**
   * Takes an output or an annotation. An output that lrss did not write is counted and skipped.
   *
   * @param written when the broker took it
   */
  public synchronized void accept(Topic topic, byte[] record, double written) {
    if (topic == Topic.ANNOTATIONS) {
      annotations.add(record, written);
      networks.values().forEach(NetworkHistory::onAnnotation);
      return;
    }
    try {
      RepeatedGraphs.Repeat repeat = topic == Topic.GRAPHS ? repeats.recognise(record) : null;
      if (repeat != null) {
        addGraph(repeat.rest(), repeat.graph());
        return;
      }
      OutputMessage message = parts.join(topic, record);
      if (message != null) {
        accept(topic, message, record, written);
      }
    } catch (ForeignMessageException e) {
      skipped++;
    }
  }

  private void addGraph(OutputMessage message, GraphFrame graph) {
    ScoreFrame score = ScoreFrame.read(message);
    update(message, network -> network.add(graph, score));
  }

  private void accept(Topic topic, OutputMessage message, byte[] record, double written) {
    switch (topic) {
      case GRAPHS -> {
        GraphFrame graph = GraphFrame.read(message);
        addGraph(message, graph);
        if (!message.has("parts")) {
          repeats.remember(message.name("network"), record, graph);
        }
      }
      case DENOISED -> {
        StepFrame step = StepFrame.read(message);
        update(message, network -> network.add(step, written));
      }
      case ALERTS, FAULTS -> {
        AlertFrame alert = AlertFrame.read(message, topic == Topic.FAULTS, written);
        if (alert.fault()) {
          withFaults.add(message.name("network"));
        }
        update(message, network -> network.add(alert));
      }
      case REJECTED -> rejections.add(message, written);
      default -> throw new IllegalArgumentException(topic + " is no output");
    }
  }

  private void update(OutputMessage message, Consumer<NetworkHistory> change) {
    String name = message.name("network");
    NetworkHistory known = networks.remove(name);
    NetworkHistory network = known == null ? new NetworkHistory(name, annotations) : known;
    networks.put(name, network);
    change.accept(network);
    trim(name, network);
    if (bytes > retention.bytes() || networks.size() > Retention.NETWORKS) {
      evict();
    }
  }

  /** Few of many networks have faults, so their excerpts share an eighth of their own. */
  private void trim(String name, NetworkHistory network) {
    long eighth = retention.bytes() / 8;
    bytes -= network.bytes();
    network.trim(
        retention,
        share + (viewed.contains(name) ? eighth / MAX_VIEWED : 0),
        eighth / Math.max(1, withFaults.size()));
    bytes += network.bytes();
  }

  /**
   * The share at which all networks fit, if the small ones leave to the others what they do not
   * need. With viewed networks and excerpts, an eighth stays free, so that this is seldom needed.
   */
  private long fairShare() {
    long[] needs = networks.values().stream().mapToLong(NetworkHistory::bytes).sorted().toArray();
    long room = retention.bytes() / 8 * (withFaults.isEmpty() ? 6 : 5);
    int small = 0;
    for (; small < needs.length - 1 && needs[small] < room / (needs.length - small); small++) {
      room -= needs[small];
    }
    return room / (needs.length - small);
  }

  /** Shares shrink as networks grow. Past the least that each keeps, whole networks must go. */
  private void evict() {
    share = fairShare();
    networks.forEach(this::trim);
    List<NetworkHistory.Summary> evicted = summaries();
    evicted.sort(
        Comparator.comparing((NetworkHistory.Summary network) -> viewed.contains(network.name()))
            .thenComparing(network -> network.troubled() > 0));
    for (NetworkHistory.Summary network : evicted) {
      if (bytes <= retention.bytes() * 0.95 && networks.size() <= Retention.NETWORKS * 0.95) {
        return;
      }
      NetworkHistory dropped = networks.remove(network.name());
      bytes -= dropped == null ? 0 : dropped.bytes();
      withFaults.remove(network.name());
      partial = true;
    }
  }

  private List<NetworkHistory.Summary> summaries() {
    List<NetworkHistory.Summary> summaries = new ArrayList<>(networks.size());
    networks.values().forEach(network -> summaries.add(network.summary()));
    return summaries;
  }

  /** Says that someone is looking at a network. */
  public synchronized void markViewed(String name) {
    if (networks.containsKey(name)) {
      viewed.remove(name);
      viewed.add(name);
    }
    if (viewed.size() > MAX_VIEWED) {
      viewed.remove(viewed.iterator().next());
    }
  }

  public synchronized long bytes() {
    return bytes;
  }

  public synchronized Overview overview(@Nullable Feed feed) {
    Map<String, Incident> worst = new HashMap<>();
    networks.forEach((name, held) -> held.incidents().worst().ifPresent(i -> worst.put(name, i)));
    List<NetworkHistory.Summary> summaries = summaries();
    summaries.sort(
        Comparator.comparing(
                (NetworkHistory.Summary network) -> worst.get(network.name()),
                Comparator.nullsLast(Incident.WORST_FIRST))
            .thenComparing(NetworkHistory.Summary::name));
    return new Overview(
        feed, summaries, rejections.answer(), skipped, partial, Limits.WARM_UP_STEPS);
  }

  public synchronized IncidentList incidents() {
    List<Map.Entry<Incident, NetworkHistory>> all = new ArrayList<>();
    boolean more = partial;
    for (NetworkHistory network : networks.values()) {
      network.incidents().all().forEach(incident -> all.add(Map.entry(incident, network)));
      more |= network.incidents().isPartial();
    }
    all.sort(Map.Entry.comparingByKey(Incident.WORST_FIRST));
    // Mostly, one list of sensors serves all networks.
    IdentityHashMap<List<SensorInfo>, Map<String, String>> names = new IdentityHashMap<>();
    Function<NetworkHistory, Map<String, String>> namesOf =
        network -> names.computeIfAbsent(sensors.apply(network.name()), SensorList::names);
    return new IncidentList(
        all.stream()
            .limit(MAX_LISTED_INCIDENTS)
            .map(entry -> entry.getValue().answer(entry.getKey(), namesOf.apply(entry.getValue())))
            .toList(),
        more || all.size() > MAX_LISTED_INCIDENTS);
  }

  public synchronized NetworkHistory.@Nullable Answer network(String name) {
    NetworkHistory network = networks.get(name);
    return network == null ? null : network.answer(sensors.apply(name), retention.cells());
  }

  public synchronized GraphFrame.@Nullable Answer graph(String name, double time) {
    NetworkHistory network = networks.get(name);
    GraphFrame graph = network == null ? null : network.graph(time);
    return graph == null ? null : graph.answer();
  }

  /** The series of some sensors, or of all if none is named. */
  public synchronized StepFrame.@Nullable Answer readings(String name, Set<String> ids) {
    NetworkHistory network = networks.get(name);
    return network == null ? null : StepFrame.answer(network.steps(ids, retention.cells()), ids);
  }

  /** That of a network that has stopped runs on to {@code now}. */
  public synchronized StatusStrip.@Nullable Answer strip(String name, double now) {
    NetworkHistory network = networks.get(name);
    return network == null
        ? null
        : StatusStrip.answer(
            network.steps(Set.of(), retention.cells()),
            network.incidents().all(),
            network.isStopped() ? now : Double.NaN);
  }

  /** The readings around the firing of a fault. */
  public synchronized StepFrame.@Nullable Answer excerpt(String name, String incident) {
    NetworkHistory network = networks.get(name);
    return network == null
        ? null
        : network.incidents().find(incident).map(Incident::excerpt).orElse(null);
  }
}
