package io.lrss.network.topology;

import io.lrss.network.Alert;
import io.lrss.network.GraphResult;
import io.lrss.network.incident.IncidentLog;
import io.lrss.network.incident.OpenIncident;
import io.lrss.network.neighbours.Neighbourhoods;
import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SensorTable;
import io.lrss.network.state.Section;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Monitors one network for changes of topology.
 *
 * <p>The learned graph moves with the weather, so it is not compared with itself. It gives each
 * sensor a {@link NeighbourRegression}, and an alert needs lasting evidence from the readings: see
 * {@link SwapDetector}, {@link DecouplingDetector} and {@link RegimeDetector}. Their findings share
 * one {@link Threshold}, and those that belong together make one {@link TopologyIncident}. A step
 * costs O(N).
 */
public final class TopologyChangeDetector {
  private static final long BYTES_PER_SENSOR = 1900;

  /** From the first graph until alerts may fire. */
  private static final int WARM_UP_STEPS = 200;

  /** That a change must have lasted, however strong it looks, and the undoing of a fresh swap. */
  private static final int MIN_CHANGE_STEPS = 10;

  private static final int MIN_RETURN_STEPS = 20;

  /** The fault detector has this long to find one sensor late or flipped, and so to explain it. */
  private static final int MIN_LONE_STEPS = 64;

  /** For which a change must fill the window to become the new normal. */
  private static final int SETTLING_STEPS = 100;

  /** Times the threshold, for a swap that may be a local event. It may also be a swap. */
  private static final double LOCAL_EVENT_FACTOR = 2.5;

  /** What has become of a change. */
  public enum Stage {
    FOUND,
    UNDONE,
    ACCEPTED
  }

  /** A sensor whose latest steps, so many of them, are part of a change. */
  public record Change(Sensor sensor, long steps, Stage stage) {}

  private final IncidentLog log;
  private final int window;
  private final @Nullable Duration acceptAfter;
  private final Threshold threshold;
  private final MonitoredSensors monitored;
  private final Innovations innovations = new Innovations();
  private final RegimeDetector regimes;
  private final List<Change> changes = new ArrayList<>();
  private List<TopologyIncident> incidents = new ArrayList<>();

  /** The times of the latest steps, as a ring. */
  private final long[] seconds = new long[Finding.MAX_STEPS];

  private final int[] nanos = new int[Finding.MAX_STEPS];

  private long now = -1;

  /** When the latest incident that has ended fired. It would have taken in what began before. */
  private long explainedTo;

  private int warmUpSteps;
  private double score;

  /**
   * A detector that has seen nothing, for graphs learned from {@code window} steps.
   *
   * @param acceptAfter for how long a swap lasts before it is taken as normal; null for never
   */
  public TopologyChangeDetector(
      SensorTable table,
      IncidentLog log,
      Neighbourhoods graph,
      int window,
      @Nullable Duration acceptAfter) {
    this.log = log;
    this.window = window;
    this.acceptAfter = acceptAfter;
    threshold = new Threshold(log.topologyBudget());
    monitored = new MonitoredSensors(table, graph);
    regimes = new RegimeDetector(monitored);
    table.on(SensorTable.Event.RESTART, this::learnAnew);
    table.on(SensorTable.Event.ACCEPT, this::learnAnew);
  }

  private void learnAnew(Sensor sensor) {
    if (sensor.hasJoined()) {
      monitored.of(sensor).filter = new InnovationFilter();
      monitored.of(sensor).range = new UsualRange();
      monitored.acceptChange(Set.of(monitored.of(sensor)), now, now);
    }
  }

  /**
   * Takes the table's newest step.
   *
   * @param hole whether a hole lies before this step
   * @param solved whether there has been a graph yet
   */
  public void observe(boolean hole, boolean solved) {
    now++;
    changes.clear();
    Instant time = log.time();
    seconds[slot(now)] = time.getEpochSecond();
    nanos[slot(now)] = time.getNano();
    warmUpSteps = Math.min(WARM_UP_STEPS, warmUpSteps + (solved ? 1 : 0));
    List<MonitoredSensor> sensors = monitored.sensors();
    noteFaults();
    innovations.record(sensors, hole, now);
    for (TopologyIncident incident : List.copyOf(incidents)) {
      if (incident.hasEnded()) {
        accept(incident);
      } else if (incident.first.isSwap() && !incident.exchanged) {
        exchange(incident);
      }
    }
    monitored.predict(now);

    double limit = threshold.value(sensors.size());
    List<Finding> findings = new ArrayList<>();
    SwapDetector.find(monitored, now, findings);
    DecouplingDetector.find(sensors, now, findings);
    score = findings.stream().mapToDouble(Finding::score).max().orElse(0);
    for (MonitoredSensor sensor : sensors) {
      score = Math.max(score, sensor.inIncident ? 0 : sensor.decouplingScore);
    }
    Finding regime = regimes.observe(hole, now, threshold.usual(sensors.size()), limit);
    if (2 * warmUpSteps >= WARM_UP_STEPS) {
      threshold.observe(Math.min(score, limit));
    }
    if (regime != null) {
      // While sensors at many sites are upset, a pair that seems swapped or a sensor that has
      // decoupled is no change of its own, but bears out the change of regime.
      boolean broad = regimes.isUpset() && regime.score() > limit / 3;
      boolean borneOut = broad && score > limit;
      if (broad) {
        findings.clear();
      }
      score = Math.max(score, regime.score());
      if (borneOut || regimes.hasLasted()) {
        findings.add(new Finding(regime.kind(), regime.sensors(), score, regime.onset()));
      }
    }
    if (isArmed() && score > limit) {
      raise(findings, limit);
    }
    List.copyOf(incidents).forEach(this::review);
  }

  private boolean isArmed() {
    return threshold.isEnabled() && warmUpSteps == WARM_UP_STEPS;
  }

  private void noteFaults() {
    monitored.sensors().forEach(sensor -> sensor.fault = MonitoredSensor.OwnFault.NONE);
    for (OpenIncident incident : log.open()) {
      if (incident.kind().isFault()) {
        boolean garbles =
            switch (incident.kind()) {
              case DELAY, CLIPPING, NOISE, SPIKES -> true;
              case GAIN -> incident.report().sensors().get(0).size() < -0.5;
              default -> false;
            };
        boolean recent = incident.fired().isAfter(time(now + 1 - Finding.MAX_STEPS));
        var fault = new MonitoredSensor.OwnFault(recent, garbles);
        incident.members().forEach(sensor -> monitored.of(sensor).fault = fault);
      }
    }
  }

  /** Acts on one finding a step, since that changes the evidence for the others. */
  private void raise(List<Finding> findings, double limit) {
    // A swap also makes its sensors and their neighbours seem to decouple or to leave their ranges.
    List<MonitoredSensor> swapping =
        findings.stream()
            .filter(one -> one.isSwap() && one.score() > limit / 2)
            .filter(one -> now - one.onset() < 3 * MIN_CHANGE_STEPS)
            .flatMap(one -> one.sensors().stream())
            .toList();
    findings.removeIf(
        one -> one.score() <= limit || (!one.isSwap() && one.first().isAdjacentTo(swapping)));
    findings.sort(Comparator.comparing(Finding::isSwap).thenComparing(Finding::score).reversed());
    if (!findings.isEmpty() && findings.get(0).isSwap()) {
      findings.add(0, SwapDetector.behind(findings.get(0), monitored, now, limit / 2));
    }
    for (Finding finding : findings) {
      if (finding.score() <= limit
          || now - finding.onset() < MIN_CHANGE_STEPS
          || (finding.isSwap()
              && finding.score() <= LOCAL_EVENT_FACTOR * limit
              && SwapDetector.mayBeLocalEvent(finding, now))) {
        // The weaker findings wait too: they may be this one's effect on its neighbours.
        return;
      }
      if (isCredible(finding) && (undoesASwap(finding) || take(finding))) {
        return;
      }
    }
  }

  private boolean isCredible(Finding finding) {
    return finding.kind() == Finding.Kind.REGIME
        || finding.sensors().stream()
            .allMatch(sensor -> sensor.isReliable(now) && !sensor.sensor.inMaintenance());
  }

  /** Resolves the swap that a finding undoes, once that has lasted, and says if there is one. */
  private boolean undoesASwap(Finding finding) {
    for (TopologyIncident incident : incidents) {
      if (finding.isSwap() && finding.sensors().stream().allMatch(incident::swaps)) {
        // An early end needs more than the start did, so that a wobble is one incident.
        if (incident.settled || now - finding.onset() >= MIN_RETURN_STEPS) {
          exchange(finding);
          recover(incident, time(finding.onset()));
        }
        return true;
      }
    }
    return false;
  }

  /** Adds a finding to the incident that explains it, or to a new one, unless it has to wait. */
  private boolean take(Finding finding) {
    TopologyIncident incident =
        incidents.stream().filter(open -> open.explains(finding)).findFirst().orElse(null);
    if (incident == null) {
      if (finding.onset() < explainedTo
          || (isLone(finding) && now - finding.onset() < MIN_LONE_STEPS)) {
        return false;
      }
      incident = new TopologyIncident(finding, now);
      supersede(incident);
      incidents.add(incident);
    } else if (finding.kind() == Finding.Kind.REGIME
        && (incident.sensors.containsAll(finding.sensors()) || incident.swaps(finding.first()))) {
      return false;
    }
    boolean wasWide = incident.wide;
    incident.add(finding, now, monitored, log, time(incident.onset()));
    if (incident.first.isSwap() && !incident.exchanged) {
      exchange(incident);
    } else if (finding.kind() != Finding.Kind.REGIME) {
      finding.sensors().forEach(sensor -> sensor.inIncident = true);
      monitored.refitAround(Set.copyOf(finding.sensors()), 0, now);
    }
    if (incident.explainsFaults() || !finding.first().isFlagged()) {
      announce(
          incident.wide && !wasWide ? monitored.sensors() : finding.sensors(),
          incident.onset(),
          Stage.FOUND);
    }
    return true;
  }

  private boolean isLone(Finding finding) {
    return finding.kind() == Finding.Kind.DECOUPLING
        && monitored.sensors().stream()
            .filter(other -> other.decouplingScore > finding.score() / 2)
            .allMatch(other -> other.site().equals(finding.first().site()));
  }

  /** Ends the incidents of whose sensors nothing more can be told after a new change. */
  private void supersede(TopologyIncident next) {
    for (TopologyIncident incident : List.copyOf(incidents)) {
      boolean overlaps = next.first.sensors().stream().anyMatch(incident::swaps);
      if (next.first.kind() == Finding.Kind.REGIME) {
        if (incident.first.kind() == Finding.Kind.REGIME) {
          accept(incident);
        }
      } else if (overlaps && incident.settled) {
        incidents.remove(incident);
        incident.resolve(log, Alert.Outcome.UNCERTAIN, null);
      } else if (overlaps) {
        incident.tangled = true;
        next.tangled = true;
      }
    }
  }

  private void exchange(TopologyIncident swap) {
    swap.exchanged = true;
    swap.first.sensors().forEach(sensor -> sensor.inIncident = false);
    exchange(swap.first);
  }

  private void exchange(Finding swap) {
    monitored.exchange(swap.first(), swap.second(), swap.onset(), now, now + settlingSteps());
  }

  private int settlingSteps() {
    return Math.max(window, SETTLING_STEPS) + SETTLING_STEPS;
  }

  /** Ends an incident that has been undone, or has lasted long enough to be normal. */
  private void review(TopologyIncident incident) {
    if (incident.settled) {
      if (acceptAfter != null
          && Duration.between(incident.since(), log.time()).compareTo(acceptAfter) >= 0) {
        accept(incident);
      }
      return;
    }
    score = Math.max(score, now == incident.firedAt ? 0 : incident.score(now));
    incident.upsetAt = regimes.isUpset() && incident.wide ? now : incident.upsetAt;
    long age = now - incident.onset();
    boolean due =
        age >= settlingSteps()
            && (now - incident.upsetAt >= SETTLING_STEPS || age >= 2L * settlingSteps());
    if (incident.isUndone(now)) {
      recover(incident, null);
    } else if (due && incident.isLastingSwap(now)) {
      monitored.acceptChange(release(incident), incident.onset(), now);
      incident.settle(log);
    } else if (due) {
      accept(incident);
    }
  }

  private void recover(TopologyIncident incident, @Nullable Instant until) {
    if (!incident.settled) {
      monitored.dismissChange(release(incident), incident.onset(), now);
    }
    announce(reach(incident), incident.onset(), Stage.UNDONE);
    incidents.remove(incident);
    incident.resolve(log, Alert.Outcome.RECOVERED, until);
  }

  /** Makes what has been seen since the onset the new normal. */
  private void accept(TopologyIncident incident) {
    if (!incident.settled) {
      Set<MonitoredSensor> decoupled = release(incident);
      monitored.acceptChange(incident.wide ? reach(incident) : decoupled, incident.onset(), now);
    }
    reach(incident).forEach(sensor -> sensor.range.startRegime(incident.firedAt));
    announce(reach(incident), Math.max(incident.firedAt, now - Finding.MAX_STEPS), Stage.ACCEPTED);
    incidents.remove(incident);
    incident.resolve(log, Alert.Outcome.ACCEPTED, null);
  }

  private Set<MonitoredSensor> reach(TopologyIncident incident) {
    return incident.wide ? new LinkedHashSet<>(monitored.sensors()) : incident.sensors;
  }

  /** Lets go of the sensors whose regressions have stood still, and gives them. */
  private Set<MonitoredSensor> release(TopologyIncident incident) {
    // Counted when it ends, so that it does not delay a second change close behind it.
    log.topologyBudget().countIncident();
    explainedTo = Math.max(explainedTo, incident.firedAt);
    Set<MonitoredSensor> released = new LinkedHashSet<>(incident.sensors);
    released.removeIf(sensor -> !sensor.inIncident);
    released.forEach(sensor -> sensor.inIncident = false);
    return released;
  }

  private void announce(Collection<MonitoredSensor> sensors, long from, Stage stage) {
    sensors.forEach(sensor -> changes.add(new Change(sensor.sensor, now - from + 1, stage)));
  }

  /** The time of a recent step. */
  private Instant time(long step) {
    return Instant.ofEpochSecond(seconds[slot(step)], nanos[slot(step)]);
  }

  private int slot(long step) {
    return Math.floorMod(step, seconds.length);
  }

  /** The running score after the latest step. */
  public GraphResult.Change change() {
    return new GraphResult.Change(
        score, threshold.value(monitored.sensors().size()), (double) warmUpSteps / WARM_UP_STEPS);
  }

  /** About how much memory this detector holds. */
  public long approximateBytes() {
    return BYTES_PER_SENSOR * (monitored.sensors().size() + 2);
  }

  /** The sensors whose change was found, undone or accepted at the latest step. */
  public List<Change> changes() {
    return changes;
  }

  /** Whether a sensor is part of an open change that explains its readings. */
  public boolean isChanged(Sensor sensor) {
    for (TopologyIncident incident : incidents) {
      if (incident.wide
          || (incident.explainsFaults() && incident.sensors.contains(monitored.of(sensor)))) {
        return true;
      }
    }
    return false;
  }

  /** Whether it has decoupled alone, or may have swapped. */
  public boolean mayHaveChanged(Sensor sensor) {
    MonitoredSensor own = monitored.of(sensor);
    MonitoredSensor partner = own.partner;
    double promising = threshold.value(monitored.sensors().size()) / 2;
    return own.inIncident
        || (partner != null
            && isArmed()
            && SwapDetector.score(own, partner, now, promising) != null);
  }

  /** Whether it is far outside its usual range together with sensors elsewhere. */
  public boolean isUpset(Sensor sensor) {
    return regimes.isUpset(monitored.of(sensor));
  }

  /** Saves or loads it, after the log. */
  public void store(Section state) {
    now = state.field("now", now);
    explainedTo = state.field("explainedTo", explainedTo);
    warmUpSteps = state.field("warmUpSteps", warmUpSteps);
    score = state.field("score", score);
    state.fill("seconds", seconds);
    state.fill("nanos", nanos);
    threshold.store(state.section("threshold"));
    innovations.store(state);
    monitored.store(state, now);
    regimes.store(state.section("regimes"));
    incidents =
        state.list(
            "incidents",
            incidents,
            TopologyIncident::blank,
            (incident, own) -> incident.store(own, monitored, log));
  }
}
