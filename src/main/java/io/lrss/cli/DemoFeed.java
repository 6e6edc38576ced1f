package io.lrss.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lrss.cli.files.InputFiles;
import io.lrss.format.message.MessageWriter;
import io.lrss.kafka.Outgoing;
import io.lrss.network.Reading;
import io.lrss.simulation.Position;
import io.lrss.simulation.Scenario;
import io.lrss.simulation.SimulatedNetwork;
import io.lrss.table.SensorInfo;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * The demo's three networks: one is rewired, one has faulty sensors, and in one a sensor is knocked
 * and then repaired.
 */
final class DemoFeed {
  private static final String REWIRED = "harbour";

  private static final String FAULTY = "orchard";
  private static final String REPAIRED = "valley";
  private static final Duration STEP = Duration.ofMillis(250);

  /** Steps of the past that are sent at once, so that the alerts need no warming up. */
  private static final int HISTORY = 400;

  private static final int REWIRING = HISTORY + 40;
  private static final int SILENT_SENSOR = 6;
  private static final int STUCK_SENSOR = 20;
  private static final int DRIFTING_SENSOR = 9;
  private static final double DRIFT_PER_STEP = 0.05;
  private static final int DRIFT_STEPS = 120;
  private static final int KNOCKED_SENSOR = 11;
  private static final double KNOCK_OFFSET = 8;
  private static final int KNOCK = HISTORY + 20;
  private static final int REPAIR = HISTORY + 160;
  private static final double GAPS = 0.01;

  private final SimulatedNetwork rewired =
      new SimulatedNetwork(Scenario.of(36, 1).withRewiringAt(REWIRING));
  private final Map<String, SimulatedNetwork> networks =
      new TreeMap<>(
          Map.of(
              REWIRED,
              rewired,
              FAULTY,
              new SimulatedNetwork(Scenario.of(30, 2)),
              REPAIRED,
              new SimulatedNetwork(Scenario.of(42, 3))));
  private final MessageWriter writer = new MessageWriter();
  private final Random random = new Random(1);
  private Instant origin = Instant.EPOCH;
  private long step;
  private double stuckValue;

  /** Where a network's sensors stand. */
  List<SensorInfo> sensors(String network) {
    List<SensorInfo> sensors = new ArrayList<>();
    SimulatedNetwork simulated = networks.get(network);
    for (int i = 0; simulated != null && i < simulated.sensors().size(); i++) {
      Position place = simulated.places().get(i);
      sensors.add(
          new SensorInfo(simulated.sensors().get(i), null, null, place.x(), place.y(), false));
    }
    return sensors;
  }

  /** What a newcomer is about to see. */
  String plan() {
    return "feeding the simulated networks %s; %s is rewired in %s s, and %s of %s starts to drift"
        .formatted(
            String.join(", ", networks.keySet()),
            REWIRED,
            STEP.multipliedBy(REWIRING - HISTORY).toSeconds(),
            sensors(FAULTY).get(DRIFTING_SENSOR).id(),
            FAULTY);
  }

  /** Gives the records that are due by now, and tells of what it does to the networks. */
  void advance(Instant now, Consumer<Outgoing> records, Consumer<String> news) {
    if (step == 0) {
      origin = now.truncatedTo(ChronoUnit.SECONDS).minus(STEP.multipliedBy(HISTORY));
      byte[] cutOff = ("{\"network\":\"" + FAULTY + "\",\"values\":{\"s01\":14.").getBytes(UTF_8);
      records.accept(new Outgoing(FAULTY.getBytes(UTF_8), cutOff, "the cut-off message"));
    }
    for (; !time().isAfter(now); step++) {
      if (step == REWIRING) {
        news.accept(
            "rewiring %s: %s trade places"
                .formatted(REWIRED, String.join(" and ", rewired.rewired())));
      }
      if (step == REPAIR) {
        news.accept(
            "repairing %s of %s; the other sensors stay listed until you act on them"
                .formatted(sensors(REPAIRED).get(KNOCKED_SENSOR).id(), REPAIRED));
      }
      networks.forEach(
          (name, network) -> {
            Reading reading = network.nextReading(name, time());
            double[] values = reading.values();
            if (name.equals(FAULTY)) {
              spoil(values);
            } else if (name.equals(REPAIRED) && step >= KNOCK && step < REPAIR) {
              values[KNOCKED_SENSOR] += KNOCK_OFFSET;
            }
            Arrays.setAll(values, i -> Math.rint(values[i] * 100) / 100);
            InputFiles.records(writer, reading).forEach(records);
          });
    }
  }

  private Instant time() {
    return origin.plus(STEP.multipliedBy(step));
  }

  private void spoil(double[] values) {
    stuckValue = step < HISTORY ? values[STUCK_SENSOR] : stuckValue;
    for (int i = 0; i < values.length; i++) {
      if (random.nextDouble() < GAPS || (i == SILENT_SENSOR && step >= HISTORY)) {
        values[i] = Double.NaN;
      }
    }
    values[STUCK_SENSOR] = stuckValue;
    values[DRIFTING_SENSOR] += DRIFT_PER_STEP * Math.max(0, Math.min(DRIFT_STEPS, step - HISTORY));
  }
}
