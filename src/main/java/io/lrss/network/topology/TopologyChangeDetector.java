package io.lrss.network.topology;

import io.lrss.network.GraphResult;
import io.lrss.network.incident.IncidentLog;
import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SensorTable;
import io.lrss.network.state.Section;
import io.lrss.network.topology.DetectorConstants.Alarm;
import io.lrss.network.topology.DetectorConstants.Regression;
import io.lrss.solver.Graph;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Monitors one network for changes of topology.
 *
 * <p>The learned graph moves with the weather, so it is not compared with itself. Its running mean
 * gives each sensor a {@link NeighbourRegression}, and an alert needs lasting evidence from the
 * readings that a sensor no longer follows it: see {@link SwapDetector} and {@link
 * DecouplingDetector}. A step costs O(N).
 */
public final class TopologyChangeDetector {

  private static final long BYTES_PER_SENSOR = 1900;

  /**
   * A sensor whose latest steps say nothing of how it will behave.
   *
   * @param fired whether its incident has just fired, rather than become its new normal
   */
  public record Change(Sensor sensor, long steps, boolean fired) {}

  private final IncidentLog log;
  private final int window;
  private final Threshold threshold;
  private final MonitoredSensors monitored;
  private final Innovations innovations = new Innovations();
  private final SwapDetector swaps = new SwapDetector();
  private final List<Change> changes = new ArrayList<>();
  private List<TopologyIncident> incidents = new ArrayList<>();

  /** The times of the latest steps, as a ring. */
  private final long[] seconds = new long[Alarm.EVIDENCE_STEPS];

  private final int[] nanos = new int[Alarm.EVIDENCE_STEPS];

  private long now = -1;
  private long learnedAt = -Regression.GRAPH_INTERVAL_STEPS;
  private int warmUpSteps;
  private double score;

  /** A detector that has seen nothing, for graphs learned from {@code window} steps. */
  public TopologyChangeDetector(SensorTable table, IncidentLog log, int window) {
    this.log = log;
    this.window = window;
    threshold = new Threshold(log.topologyBudget());
    monitored = new MonitoredSensors(table);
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
   * @param graph the graph solved at this step, over the joined sensors; null if there was no solve
   */
  public void observe(boolean hole, @Nullable Graph graph) {
    now++;
    changes.clear();
    Instant time = log.time();
    seconds[slot(now)] = time.getEpochSecond();
    nanos[slot(now)] = time.getNano();
    List<MonitoredSensor> sensors = monitored.sensors();
    innovations.record(sensors, hole, now);
    incidents.stream()
        .filter(TopologyIncident::hasEnded)
        .toList()
        .forEach(ended -> close(ended, false));
    sensors.forEach(sensor -> sensor.predict(now));
    if (graph != null && now - learnedAt >= Regression.GRAPH_INTERVAL_STEPS) {
      monitored.learn(graph, (int) Math.min(now - learnedAt, Integer.MAX_VALUE));
      learnedAt = now;
    }
    if (learnedAt >= 0 && warmUpSteps < Alarm.WARM_UP_STEPS) {
      warmUpSteps++;
    }

    List<Finding> findings = new ArrayList<>();
    swaps.find(sensors, now, findings);
    DecouplingDetector.find(sensors, swaps.misfit, now, findings);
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
    if (threshold.isEnabled() && warmUpSteps == Alarm.WARM_UP_STEPS && score > limit) {
      raise(findings, limit);
    }
    review(limit);
  }

  /** Opens at most one incident a step, so that its time names it. */
  private void raise(List<Finding> findings, double limit) {
    SecondaryFindingFilter.filter(findings, limit, now);
    findings.sort(Comparator.comparingDouble(Finding::score).reversed());
    TopologyIncident opened = null;
    Set<MonitoredSensor> changed = new HashSet<>();
    for (Finding finding : findings) {
      if (finding.sensors().stream()
          .anyMatch(
              sensor ->
                  sensor.inIncident()
                      || sensor.sensor.inMaintenance()
                      || sensor.isPredictedFrom(changed))) {
        continue;
      }
      if (now - finding.onset() < Alarm.MIN_CHANGE_STEPS) {
        // The weaker findings wait too: they may be this one's effect on its neighbours.
        break;
      }
      TopologyIncident incident =
          incidents.stream().filter(open -> open.explains(finding)).findFirst().orElse(opened);
      if (incident == null) {
        opened = new TopologyIncident(finding, now);
        incidents.add(opened);
        incident = opened;
      }
      incident.add(finding, now);
      changed.addAll(finding.sensors());
    }
    if (!changed.isEmpty()) {
      monitored.isolate(changed, now);
      for (TopologyIncident incident : incidents) {
        int onset = slot(incident.onset());
        incident.report(log, Instant.ofEpochSecond(seconds[onset], nanos[onset]));
      }
    }
    if (opened != null) {
      for (MonitoredSensor sensor : opened.sensors()) {
        changes.add(new Change(sensor.sensor, now - opened.onset() + 1, true));
      }
    }
  }

  /** Resolves the incidents that have been undone or have lasted long enough to be normal. */
  private void review(double limit) {
    for (TopologyIncident incident : List.copyOf(incidents)) {
      score = Math.max(score, incident.score(swaps, now));
      boolean due =
          learnedAt - incident.onset()
              >= Math.max(window, Alarm.SETTLING_STEPS) + Alarm.SETTLING_STEPS;
      // An early end needs more evidence than the start did, so that a wobble is one incident.
      if (now > incident.firedAt() && incident.isUndone(due ? limit / 2 : 2 * limit, now)) {
        close(incident, true);
      } else if (due) {
        close(incident, false);
      }
    }
  }

  private void close(TopologyIncident incident, boolean undone) {
    incidents.remove(incident);
    // Counted when it ends, so that it does not delay a second change close behind it.
    log.topologyBudget().countIncident();
    incident.sensors().forEach(sensor -> sensor.setInIncident(false));
    if (undone) {
      monitored.dismissChange(incident.sensors(), incident.onset(), now);
    } else {
      monitored.acceptChange(incident.sensors(), incident.onset(), now);
      incident
          .sensors()
          .forEach(sensor -> changes.add(new Change(sensor.sensor, Integer.MAX_VALUE, false)));
    }
    incident.resolve(log, undone);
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

  /** The indices of a sensor's neighbours in the running mean of the graphs, strongest first. */
  public int[] neighbours(Sensor sensor) {
    Neighbours reference = monitored.of(sensor).reference();
    return IntStream.range(0, reference.size())
        .map(rank -> reference.sensor(rank).index())
        .filter(index -> index != Sensor.NONE)
        .toArray();
  }

  /** Whether a sensor is part of an open change. */
  public boolean inIncident(Sensor sensor) {
    return monitored.of(sensor).inIncident();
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
    learnedAt = state.field("learnedAt", learnedAt);
    warmUpSteps = state.field("warmUpSteps", warmUpSteps);
    score = state.field("score", score);
    state.fill("seconds", seconds);
    state.fill("nanos", nanos);
    state.fill("misfit", swaps.misfit.history().units());
    threshold.store(state.section("threshold"));
    innovations.store(state);
    monitored.store(state);
    incidents =
        state.list(
            "incidents",
            incidents,
            TopologyIncident::blank,
            (incident, own) -> incident.store(own, monitored, log));
  }
}
