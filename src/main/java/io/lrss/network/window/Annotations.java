package io.lrss.network.window;

import io.lrss.network.Alert;
import io.lrss.network.Annotation;
import io.lrss.network.Limits;
import io.lrss.network.Results;
import io.lrss.network.health.HealthMonitor;
import io.lrss.network.incident.IncidentLog;
import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SensorTable;
import io.lrss.network.state.Section;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** What people have said of a network: kept until its time, and then carried out. */
final class Annotations {
  private static final Comparator<Annotation> BY_TIME =
      Comparator.comparing(Annotation::time, Comparator.nullsFirst(Comparator.naturalOrder()));

  private final String network;
  private final SensorTable table;
  private final IncidentLog log;
  private final HealthMonitor health;

  /** By time, and then in the order of arrival. */
  private List<Annotation> waiting = new ArrayList<>();

  /** The maintenance that has begun, and had not ended at the latest step. */
  private List<Annotation> maintenance = new ArrayList<>();

  Annotations(String network, SensorTable table, IncidentLog log, HealthMonitor health) {
    this.network = network;
    this.table = table;
    this.log = log;
    this.health = health;
  }

  /** Keeps one whose time is still to come, and returns whether there was room. */
  boolean keep(Annotation annotation, Results out) {
    if (waiting.size() + maintenance.size() >= Limits.ANNOTATIONS) {
      note(annotation, "is dropped, since " + Limits.ANNOTATIONS + " annotations are waiting", out);
      return false;
    }
    waiting.add(annotation);
    waiting.sort(BY_TIME);
    return true;
  }

  /** Takes out those that hold from a step at that time, in order. */
  List<Annotation> due(Instant time) {
    int count = 0;
    while (count < waiting.size() && isDue(waiting.get(count), time)) {
      count++;
    }
    List<Annotation> due = List.copyOf(waiting.subList(0, count));
    waiting.subList(0, count).clear();
    return due;
  }

  static boolean isDue(Annotation annotation, Instant now) {
    return annotation.time() == null || !annotation.time().isAfter(now);
  }

  /** The sensors that it is about. An id that holds a star or a question mark means only itself. */
  List<Sensor> matching(Annotation annotation) {
    Sensor named = annotation.removesNetwork() ? null : table.byId(annotation.sensor());
    return named != null
        ? List.of(named)
        : table.named().stream().filter(sensor -> annotation.matches(sensor.id())).toList();
  }

  /**
   * Carries one out now, and returns whether it had a sensor to act on.
   *
   * @param flush outputs the steps that are held back, which belong to the sensors as they were
   */
  boolean apply(Annotation annotation, Runnable flush, Results out) {
    List<Sensor> sensors = matching(annotation);
    if (annotation.action() == Annotation.Action.MAINTENANCE) {
      // It also covers a sensor that is installed during the work.
      maintenance.add(annotation);
    }
    if (sensors.isEmpty()) {
      if (annotation.network() != null) {
        note(annotation, "matches no sensor", out);
      }
      return false;
    }
    switch (annotation.action()) {
      case ACCEPT -> {
        log.close(sensors, Alert.Outcome.ACCEPTED, annotation.note());
        sensors.forEach(sensor -> table.announce(SensorTable.Event.ACCEPT, sensor));
      }
      case DISMISS -> {
        log.close(sensors, Alert.Outcome.DISMISSED, annotation.note());
        sensors.forEach(sensor -> table.announce(SensorTable.Event.DISMISS, sensor));
      }
      case REMOVE -> {
        flush.run();
        log.close(sensors, Alert.Outcome.RETIRED, annotation.note());
        table.retireIf(Set.copyOf(sensors)::contains);
      }
      case RENAME -> {
        return rename(sensors.get(0), annotation, flush, out);
      }
      case MAINTENANCE -> {}
    }
    return true;
  }

  /**
   * A sensor that already has the new id is the same one, learned again from nothing: it gives way.
   */
  private boolean rename(Sensor sensor, Annotation annotation, Runnable flush, Results out) {
    String to = Objects.requireNonNull(annotation.to());
    Sensor twin = table.byId(to);
    if (twin != null && isReporting(twin) && isReporting(sensor)) {
      note(
          annotation,
          "is ignored, since " + to + " is another sensor, and both are reporting",
          out);
      return false;
    }
    flush.run();
    if (twin != null) {
      log.close(List.of(twin), Alert.Outcome.ACCEPTED, annotation.note());
      table.retireIf(twin::equals);
    }
    log.rename(sensor.id(), to);
    maintenance.replaceAll(
        work ->
            work.sensor().equals(sensor.id())
                ? new Annotation(
                    work.network(), to, work.action(), work.time(), work.end(), null, work.note())
                : work);
    table.rename(sensor, to);
    return true;
  }

  private boolean isReporting(Sensor sensor) {
    return sensor.hasJoined() && health.of(sensor).missedSteps() == 0;
  }

  private void note(Annotation annotation, String what, Results out) {
    out.note(
        network,
        "the annotation \""
            + annotation.action().code()
            + " "
            + annotation.sensor()
            + "\" "
            + what
            + ".");
  }

  /** Tells each sensor whether it is in maintenance at a step. */
  void markMaintenance(Instant time) {
    if (!maintenance.isEmpty()) {
      table.named().forEach(sensor -> sensor.setInMaintenance(false));
      maintenance.removeIf(work -> !Objects.requireNonNull(work.end()).isAfter(time));
      maintenance.forEach(work -> matching(work).forEach(sensor -> sensor.setInMaintenance(true)));
    }
  }

  /**
   * For each sensor, the share of the time from one instant to another that it is in maintenance.
   */
  ToDoubleFunction<Sensor> plannedShare(Instant from, Instant to) {
    Map<Sensor, Double> shares = new HashMap<>();
    double whole = Math.max(1, to.toEpochMilli() - from.toEpochMilli());
    for (Annotation work : Stream.concat(maintenance.stream(), waiting.stream()).toList()) {
      Instant end = work.end();
      Instant start = work.time() == null || work.time().isBefore(from) ? from : work.time();
      if (end != null && start.isBefore(end) && !start.isAfter(to)) {
        double share =
            end.isAfter(to) && start.equals(from)
                ? 1
                : ((end.isAfter(to) ? to : end).toEpochMilli() - start.toEpochMilli()) / whole;
        matching(work).forEach(sensor -> shares.merge(sensor, share, Double::sum));
      }
    }
    return sensor -> shares.getOrDefault(sensor, 0.0);
  }

  void store(Section state) {
    waiting = store(state, "waiting", waiting);
    maintenance = store(state, "maintenance", maintenance);
  }

  private static List<Annotation> store(Section state, String name, List<Annotation> annotations) {
    return state.list(
        name,
        annotations,
        () -> new Annotation(null, "*", Annotation.Action.ACCEPT, null, null, null, null),
        (said, own) ->
            new Annotation(
                own.nullable("network", said.network(), String.class),
                own.field("sensor", said.sensor()),
                own.field("action", said.action()),
                own.nullable("time", said.time(), Instant.class),
                own.nullable("end", said.end(), Instant.class),
                own.nullable("to", said.to(), String.class),
                own.nullable("note", said.note(), String.class)));
  }
}
