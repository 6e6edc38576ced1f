package io.lrss.network.health;

import static io.lrss.network.Alert.Kind.SENSOR_JOINED;
import static io.lrss.network.Alert.Kind.SENSOR_SILENT;
import static io.lrss.network.Alert.Kind.SENSOR_STUCK;

import io.lrss.network.Alert;
import io.lrss.network.Refusal;
import io.lrss.network.incident.IncidentLog;
import io.lrss.network.incident.OpenIncident;
import io.lrss.network.sensor.PerSensor;
import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.Series;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Reports sensors that join, fall silent or freeze. Those that do so at one step are one incident.
 */
public final class HealthAlerts {
  /** How long a sensor must stay well before its incident resolves, in {@code silentAfter}s. */
  private static final int RECOVERY_RATIO = 2;

  /** The shortest hole that is reported, likewise. A hole is over by the time that it is seen. */
  private static final int MIN_HOLE_RATIO = 3;

  private static final List<Alert.Kind> KINDS = List.of(SENSOR_JOINED, SENSOR_SILENT, SENSOR_STUCK);

  /** When the whole network is usually off. */
  final DailyPattern nights = new DailyPattern();

  private final PerSensor<SensorHealth> health;
  private final IncidentLog log;
  private final int leastWait;
  private final long shortestHole;

  HealthAlerts(PerSensor<SensorHealth> health, IncidentLog log, int silentAfter) {
    this.health = health;
    this.log = log;
    leastWait = RECOVERY_RATIO * silentAfter;
    shortestHole = (long) MIN_HOLE_RATIO * silentAfter;
  }

  /** Takes a hole of so many steps, from that time until now. See {@link #onStop}. */
  public void onHole(Instant since, long skipped, ToDoubleFunction<Sensor> planned) {
    if (skipped >= shortestHole) {
      onStop(since, skipped, planned);
    }
    nights.onOutage(since, log.time());
  }

  /**
   * Reports that the whole network has missed so many steps, unless it does so every night.
   *
   * @param planned the share of those steps for which a sensor was in maintenance
   */
  public void onStop(Instant since, long skipped, ToDoubleFunction<Sensor> planned) {
    if (nights.expects(since, log.time())) {
      return;
    }
    List<SensorHealth> affected = new ArrayList<>();
    for (SensorHealth sensor : health.all()) {
      double share = planned.applyAsDouble(sensor.sensor);
      if (share == 0 || (1 - share) * (double) skipped >= (double) shortestHole) {
        sensor.debounce(SENSOR_SILENT).onAffected(sensor.history.newest(), leastWait);
        affected.add(sensor);
      }
    }
    List<SensorHealth> fresh = unreported(SENSOR_SILENT, affected);
    if (!fresh.isEmpty()) {
      String what = "sent no reading for " + steps(skipped) + ", as the whole network stopped";
      fire(report(SENSOR_SILENT, since, skipped, fresh), fresh, what, what);
    }
  }

  /**
   * Resolves and fires incidents, after a step has been screened.
   *
   * @param refused the sensors whose readings did not get as far as that step
   */
  public void review(Map<String, Refusal> refused) {
    for (Alert.Kind kind : KINDS) {
      List<SensorHealth> affected = new ArrayList<>();
      for (SensorHealth sensor : health.all()) {
        if (!sensor.isAffected(kind)) {
          sensor.debounce(kind).acknowledged = false;
        } else if (!sensor.sensor.inMaintenance()) {
          sensor.debounce(kind).onAffected(sensor.history.newest(), leastWait);
          affected.add(sensor);
        }
      }
      List<SensorHealth> fresh = unreported(kind, affected);
      for (OpenIncident incident : log.open()) {
        if (incident.kind() == kind) {
          review(incident, refused);
        }
      }
      fire(kind, fresh, refused);
    }
  }

  private List<SensorHealth> unreported(Alert.Kind kind, List<SensorHealth> affected) {
    if (affected.isEmpty()) {
      return affected;
    }
    Set<Sensor> reported = new HashSet<>();
    log.open().stream()
        .filter(open -> open.kind() == kind)
        .forEach(open -> reported.addAll(open.members()));
    return affected.stream()
        .filter(s -> !reported.contains(s.sensor) && !s.debounce(kind).acknowledged)
        .toList();
  }

  /**
   * Once most of an incident's sensors are well, those that are still out have a fault of their
   * own, and so get an incident that names only them.
   */
  private void review(OpenIncident incident, Map<String, Refusal> refused) {
    Alert.Kind kind = incident.kind();
    List<SensorHealth> before = incident.members().stream().map(health::of).toList();
    List<SensorHealth> left = before.stream().filter(sensor -> !isWell(sensor, kind)).toList();
    log.setMembers(incident, sensors(left));
    OpenIncident.Report report = incident.report();
    boolean fewAreLeft =
        kind != SENSOR_JOINED
            && 2 * left.size() <= report.sensors().size()
            && left.stream()
                .allMatch(sensor -> sensor.isAffected(kind) && !sensor.sensor.inMaintenance());
    if (!left.isEmpty() && !fewAreLeft) {
      return;
    }
    String rest = left.isEmpty() ? "" : ", except for " + left.size();
    String summary =
        switch (kind) {
          case SENSOR_SILENT ->
              OpenIncident.sentence(report, "is reporting again", "are reporting again" + rest);
          case SENSOR_STUCK ->
              OpenIncident.sentence(report, "is no longer stuck", "are no longer stuck" + rest);
          default -> OpenIncident.sentence(report, "is no longer new", "are no longer new");
        };
    log.resolve(
        incident,
        Alert.Outcome.RECOVERED,
        left.isEmpty() ? wellSince(before, kind) : null,
        summary);
    fire(kind, left, refused);
  }

  /** Null if that step has left the window, or is yet to come. */
  private static @Nullable Instant wellSince(List<SensorHealth> sensors, Alert.Kind kind) {
    Series any = sensors.get(0).history;
    long step =
        1 + sensors.stream().mapToLong(s -> s.debounce(kind).lastAffected).max().orElseThrow();
    return step >= any.first() && step <= any.newest() ? any.time(step) : null;
  }

  /** A sensor that may just be failing again is not well yet. */
  private boolean isWell(SensorHealth sensor, Alert.Kind kind) {
    if (kind == SENSOR_JOINED) {
      return !sensor.isAffected(kind);
    }
    return !sensor.isAffected(kind)
        && sensor.debounce(kind).hasSettled(sensor.history.newest(), leastWait)
        && (kind == SENSOR_SILENT ? !sensor.presence.isLate(1) : sensor.flatline.count == 0);
  }

  /** Silent sensors are one incident only if they are so for one cause. */
  private void fire(Alert.Kind kind, List<SensorHealth> sensors, Map<String, Refusal> refused) {
    Map<String, List<SensorHealth>> byCause = new LinkedHashMap<>();
    for (SensorHealth sensor : sensors) {
      Refusal refusal = refused.get(sensor.sensor.id());
      String cause =
          refusal != null
              ? refusal.reason().code()
              : Double.isNaN(sensor.presence.invalid) ? "" : "range";
      byCause
          .computeIfAbsent(kind == SENSOR_SILENT ? cause : "", key -> new ArrayList<>())
          .add(sensor);
    }
    byCause.values().forEach(group -> fireTogether(kind, group, refused));
  }

  private void fireTogether(
      Alert.Kind kind, List<SensorHealth> sensors, Map<String, Refusal> refused) {
    if (kind == SENSOR_JOINED) {
      fireJoined(sensors);
      return;
    }
    SensorHealth median =
        sensors.stream()
            .sorted(Comparator.comparing(sensor -> sensor.onset(kind)))
            .toList()
            .get(sensors.size() / 2);
    long score;
    String ofOne;
    String ofMany;
    if (kind == SENSOR_SILENT) {
      score = median.presence.missed;
      String cause = cause(median, refused.get(median.sensor.id()));
      ofOne = cause == null ? "has sent no reading for " + steps(score) : cause;
      ofMany =
          cause == null
              ? "have sent no reading for " + steps(score)
              : "have had no usable reading for "
                  + steps(score)
                  + ": "
                  + median.sensor.id()
                  + " "
                  + cause;
    } else {
      score = median.flatline.count;
      ofOne =
          median.isCounter()
              ? "has stopped counting while other sensors change"
              : "is stuck at " + median.flatline.value + " for " + steps(median.runSteps());
      ofMany = "have each repeated one value for " + steps(median.runSteps());
    }
    fire(report(kind, median.onset(kind), score, sensors), sensors, ofOne, ofMany);
  }

  /** Why a sensor that does send has no readings; null if it does not send. */
  private static @Nullable String cause(SensorHealth sensor, @Nullable Refusal refusal) {
    if (refusal != null) {
      return refusal.detail();
    }
    double invalid = sensor.presence.invalid;
    return Double.isNaN(invalid) ? null : "sends only readings outside --range, such as " + invalid;
  }

  private void fireJoined(List<SensorHealth> sensors) {
    Map<SensorHealth, String> former = FormerIds.of(sensors, health.all());
    List<Alert.Affected> listed = new ArrayList<>();
    for (SensorHealth own : sensors) {
      listed.add(
          new Alert.Affected(
              own.sensor.id(),
              0,
              List.of(),
              List.of(),
              Double.NaN,
              List.of(),
              Double.NaN,
              former.get(own)));
    }
    String hint = FormerIds.hint(listed);
    fire(
        new OpenIncident.Report(SENSOR_JOINED, log.time(), 0, listed),
        sensors,
        "has joined the network" + hint,
        "have joined the network" + hint);
  }

  private void fire(
      OpenIncident.Report report, List<SensorHealth> sensors, String ofOne, String ofMany) {
    log.fire(report, sensors(sensors), OpenIncident.sentence(report, ofOne, ofMany));
  }

  private static OpenIncident.Report report(
      Alert.Kind kind, Instant since, long score, List<SensorHealth> sensors) {
    return new OpenIncident.Report(
        kind,
        since,
        (double) score,
        sensors.stream()
            .map(s -> new Alert.Affected(s.sensor.id(), (double) score, List.of(), List.of()))
            .toList());
  }

  private static List<Sensor> sensors(List<SensorHealth> sensors) {
    return sensors.stream().map(own -> own.sensor).toList();
  }

  private static String steps(long count) {
    return count + (count == 1 ? " step" : " steps");
  }
}
