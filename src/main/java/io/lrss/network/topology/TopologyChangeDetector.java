package io.lrss.network.topology;

import io.lrss.network.Alert;
import io.lrss.network.GraphResult;
import io.lrss.network.incident.IncidentLog;
import io.lrss.network.neighbours.Neighbourhoods;
import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SensorTable;
import io.lrss.network.state.Section;
import io.lrss.network.topology.DetectorConstants.Alarm;
import io.lrss.network.topology.DetectorConstants.Burst;
import io.lrss.network.topology.DetectorConstants.Decoupling;
import io.lrss.network.topology.DetectorConstants.Regression;
import io.lrss.network.topology.DetectorConstants.Swap;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Monitors one network for changes of topology.
 *
 * <p>The learned graph moves with the weather, so it is not compared with itself. It gives each
 * sensor a {@link NeighbourRegression}, and an alert needs lasting evidence from the readings that
 * a sensor no longer follows it: see {@link SwapDetector} and {@link DecouplingDetector}. A step
 * costs O(N).
 */
public final class TopologyChangeDetector {

  private static final long BYTES_PER_SENSOR = 1900;

  /**
   * A sensor whose latest steps say nothing of how it will behave.
   *
   * @param fired whether its change has just been found or undone, rather than become its new
   *     normal
   */
  public record Change(Sensor sensor, long steps, boolean fired) {}

  private final IncidentLog log;
  private final int window;
  private final @Nullable Duration acceptAfter;
  private final Threshold threshold;
  private final MonitoredSensors monitored;
  private final Innovations innovations = new Innovations();
  private final SwapDetector swaps;
  private final DecouplingDetector decouplings;
  private final BurstDetector bursts;
  private final List<Change> changes = new ArrayList<>();
  private List<TopologyIncident> incidents = new ArrayList<>();

  /** The times of the latest steps, as a ring. */
  private final long[] seconds = new long[Alarm.EVIDENCE_STEPS];

  private final int[] nanos = new int[Alarm.EVIDENCE_STEPS];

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
    swaps = new SwapDetector(monitored);
    decouplings = new DecouplingDetector(monitored, swaps.misfit);
    bursts = new BurstDetector(monitored);
    table.on(SensorTable.Event.RESTART, this::learnAnew);
    table.on(SensorTable.Event.ACCEPT, this::learnAnew);
  }

  private void learnAnew(Sensor sensor) {
    if (sensor.hasJoined()) {
      monitored.of(sensor).filter = new InnovationFilter();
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
    List<MonitoredSensor> sensors = monitored.sensors();
    innovations.record(sensors, this::isSwapped, hole, now);
    bursts.observe(hole, now);
    incidents.stream().filter(TopologyIncident::hasEnded).toList().forEach(this::accept);
    boolean upset =
        swaps.misfit.since(now - Regression.HELD_BACK_STEPS, now - 1)
            > Alarm.MIN_NETWORK_WIDE_MISFIT;
    sensors.forEach(sensor -> sensor.predict(now, monitored, upset));
    if (solved && warmUpSteps < Alarm.WARM_UP_STEPS) {
      warmUpSteps++;
    }

    List<Finding> findings = new ArrayList<>();
    swaps.find(sensors, now, findings);
    decouplings.find(now, findings);
    score = 0;
    for (Finding finding : findings) {
      score = Math.max(score, finding.score());
    }
    for (MonitoredSensor sensor : sensors) {
      score = Math.max(score, sensor.inIncident() ? 0 : sensor.decoupling.score());
    }
    double limit = threshold.value(sensors.size());
    if (2 * warmUpSteps >= Alarm.WARM_UP_STEPS) {
      threshold.observe(Math.min(score, limit));
    }
    if (threshold.isEnabled() && warmUpSteps == Alarm.WARM_UP_STEPS) {
      boolean swapping = findings.stream().anyMatch(one -> one.isSwap() && one.score() > limit / 2);
      if (score > limit) {
        raise(findings, limit);
      }
      if (!swapping && incidents.stream().allMatch(TopologyIncident::isSettled)) {
        raiseBurst(limit);
      }
    }
    review(limit);
  }

  /** Opens at most one incident a step, so that its time names it. */
  private void raise(List<Finding> findings, double limit) {
    findings.stream()
        .filter(
            finding -> finding.score() > limit && isRipe(finding) && explaining(finding) == null)
        .max(Comparator.comparingDouble(Finding::score))
        .ifPresent(strongest -> swaps.findBehind(strongest, now, findings));
    SecondaryFindingFilter.filter(findings, limit, now);
    findings.sort(Comparator.comparingDouble(Finding::score).reversed());
    TopologyIncident opened = null;
    Set<MonitoredSensor> changed = new HashSet<>();
    for (Finding finding : findings) {
      if (finding.sensors().stream()
          .anyMatch(
              sensor ->
                  !sensor.isReliable(now)
                      || sensor.sensor.inMaintenance()
                      || sensor.isPredictedFrom(changed))) {
        continue;
      }
      boolean doubtful =
          finding.isSwap()
              && finding.score() <= Swap.LOCAL_EVENT_FACTOR * limit
              && SwapDetector.mayBeLocalEvent(finding, now);
      if (doubtful || now - finding.onset() < Alarm.MIN_CHANGE_STEPS) {
        // The weaker findings wait too: they may be this one's effect on its neighbours.
        break;
      }
      TopologyIncident incident = explaining(finding);
      incident = incident == null ? opened : incident;
      if ((incident == null && !isRipe(finding)) || endsASwap(finding)) {
        continue;
      }
      if (incident == null) {
        opened = new TopologyIncident(finding, now);
        incidents.add(opened);
        incident = opened;
      }
      incident.add(finding, now, monitored);
      changed.addAll(finding.sensors());
      announce(finding.sensors(), now - finding.onset() + 1, true);
    }
    monitored.isolate(changed, now);
  }

  private void raiseBurst(double limit) {
    List<Finding> found =
        bursts.find(now, threshold.usual(monitored.sensors().size())).stream()
            .filter(one -> one.score() > limit && one.onset() >= explainedTo)
            .filter(
                one ->
                    one.sensors().stream()
                        .noneMatch(
                            s -> s.hasLeft() || s.sensor.inMaintenance() || isSwapped(s.sensor)))
            .toList();
    if (found.size() >= Burst.MIN_SENSORS) {
      TopologyIncident incident = TopologyIncident.ofBurst(found.get(0), now);
      incidents.add(incident);
      found.forEach(finding -> incident.add(finding, now, monitored));
      monitored.isolate(incident.sensors(), now);
      announce(incident.sensors(), now - incident.onset() + 1, true);
      score = Math.max(score, found.get(0).score());
    }
  }

  private @Nullable TopologyIncident explaining(Finding finding) {
    return incidents.stream().filter(open -> open.explains(finding)).findFirst().orElse(null);
  }

  /**
   * Whether it has lasted long enough to open an incident. A lone sensor may be late or flipped.
   */
  private boolean isRipe(Finding finding) {
    boolean lone =
        !finding.isSwap()
            && monitored.sensors().stream()
                    .filter(other -> other.decoupling.score() > finding.score() / 2)
                    .count()
                < 2;
    return finding.onset() >= explainedTo
        && now - finding.onset() >= (lone ? Decoupling.MIN_LONE_STEPS : Alarm.MIN_CHANGE_STEPS);
  }

  /**
   * Resolves a settled swap if the finding is its undoing, and says so. Any other change of its
   * sensors loses it.
   */
  private boolean endsASwap(Finding finding) {
    for (TopologyIncident incident : List.copyOf(incidents)) {
      if (incident.isSettled()
          && finding.sensors().stream().anyMatch(incident.sensors()::contains)) {
        incidents.remove(incident);
        if (finding.isSwap() && incident.sensors().containsAll(finding.sensors())) {
          incident.resolve(log, Alert.Outcome.RECOVERED, time(finding.onset()));
          // The graph has yet to follow, so the two rest as if in an incident until it has.
          TopologyIncident undoing = new TopologyIncident(finding, now);
          incidents.add(undoing);
          undoing.addSilently();
          monitored.isolate(undoing.sensors(), now);
          announce(finding.sensors(), now - finding.onset() + 1, true);
          return true;
        }
        incident.resolve(log, Alert.Outcome.UNCERTAIN, null);
      }
    }
    return false;
  }

  /**
   * Reports the incidents, and ends those that have been undone or have lasted long enough to be
   * normal.
   */
  private void review(double limit) {
    for (TopologyIncident incident : List.copyOf(incidents)) {
      if (incident.isSettled()) {
        if (acceptAfter != null
            && Duration.between(incident.since(), log.time()).compareTo(acceptAfter) >= 0) {
          accept(incident);
        }
        continue;
      }
      if (incident.widen(swaps.misfit, monitored.sensors().size(), now)) {
        announce(monitored.sensors(), now - incident.onset() + 1, true);
      }
      incident.report(log, time(incident.onset()));
      score = Math.max(score, incident.score(swaps, now));
      boolean due =
          now - incident.onset() >= Math.max(window, Alarm.SETTLING_STEPS) + Alarm.SETTLING_STEPS;
      // An early end needs more evidence than the start did, so that a wobble is one incident.
      if (now > incident.firedAt() && incident.isUndone(due ? limit / 2 : 2 * limit, bursts, now)) {
        release(incident);
        monitored.dismissChange(incident.sensors(), incident.onset(), now);
        announce(incident.sensors(), now - incident.onset() + 1, true);
        incidents.remove(incident);
        incident.resolve(log, Alert.Outcome.RECOVERED, null);
      } else if (due && incident.isLastingSwap(now)) {
        learn(incident);
        incident.settle(log);
      } else if (due) {
        accept(incident);
      }
    }
  }

  private void accept(TopologyIncident incident) {
    if (!incident.isSettled()) {
      incident.describe(log, monitored);
      learn(incident);
    }
    incidents.remove(incident);
    incident.resolve(log, Alert.Outcome.ACCEPTED, null);
  }

  /** Makes what has been seen since the onset the reference. */
  private void learn(TopologyIncident incident) {
    release(incident);
    Set<MonitoredSensor> changed =
        incident.isWide() ? new LinkedHashSet<>(monitored.sensors()) : incident.sensors();
    monitored.acceptChange(changed, incident.onset(), now);
    announce(changed, Integer.MAX_VALUE, false);
  }

  private void release(TopologyIncident incident) {
    // Counted when it ends, so that it does not delay a second change close behind it.
    log.topologyBudget().countIncident();
    explainedTo = Math.max(explainedTo, incident.firedAt());
    incident.sensors().forEach(sensor -> sensor.setInIncident(false));
  }

  private void announce(Collection<MonitoredSensor> sensors, long steps, boolean fired) {
    sensors.forEach(sensor -> changes.add(new Change(sensor.sensor, steps, fired)));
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
        score,
        threshold.value(monitored.sensors().size()),
        (double) warmUpSteps / Alarm.WARM_UP_STEPS);
  }

  /** About how much memory this detector holds. */
  public long approximateBytes() {
    return BYTES_PER_SENSOR * (monitored.sensors().size() + 2);
  }

  /** The sensors whose change fired or became their new normal at the latest step. */
  public List<Change> changes() {
    return changes;
  }

  /**
   * Whether the network as a whole is known or suspected to be changing, so that its sensors are
   * not to blame one by one.
   */
  public boolean isNetworkChanging() {
    boolean suspected =
        warmUpSteps == Alarm.WARM_UP_STEPS
            && monitored.sensors().size() > 2 * Alarm.MIN_NETWORK_WIDE_SENSORS
            && swaps.misfit.since(now + 1 - Alarm.MIN_CHANGE_STEPS, now)
                > Alarm.MIN_NETWORK_WIDE_MISFIT;
    return suspected || incidents.stream().anyMatch(TopologyIncident::isWide);
  }

  /** Whether a sensor is one of the two of an open swap. */
  public boolean isSwapped(Sensor sensor) {
    return !incidents.isEmpty()
        && incidents.stream().anyMatch(incident -> incident.swaps(monitored.of(sensor)));
  }

  /** Whether a change is known or suspected to explain a sensor's readings. */
  public boolean isChanged(Sensor sensor) {
    MonitoredSensor own = monitored.of(sensor);
    MonitoredSensor partner = own.search.partner();
    double promising = threshold.value(monitored.sensors().size()) / 2;
    return own.inIncident()
        || (partner != null
            && threshold.isEnabled()
            && warmUpSteps == Alarm.WARM_UP_STEPS
            && swaps.score(own, partner, now, promising) != null);
  }

  /** Saves or loads it, after the log. */
  public void store(Section state) {
    now = state.field("now", now);
    explainedTo = state.field("explainedTo", explainedTo);
    warmUpSteps = state.field("warmUpSteps", warmUpSteps);
    score = state.field("score", score);
    state.fill("seconds", seconds);
    state.fill("nanos", nanos);
    state.fill("misfit", swaps.misfit.history().units());
    threshold.store(state.section("threshold"));
    innovations.store(state);
    monitored.store(state);
    bursts.store(state.section("bursts"));
    incidents =
        state.list(
            "incidents",
            incidents,
            TopologyIncident::blank,
            (incident, own) -> incident.store(own, monitored, log));
  }
}
