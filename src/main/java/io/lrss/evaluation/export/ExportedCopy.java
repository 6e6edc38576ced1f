package io.lrss.evaluation.export;

import io.lrss.evaluation.faults.PlantedFault;
import io.lrss.evaluation.report.ProgressListener;
import io.lrss.evaluation.topology.Recording;
import io.lrss.export.ExportRow;
import io.lrss.export.FileExport;
import io.lrss.format.message.MessageWriter;
import io.lrss.network.Alert;
import io.lrss.network.DenoisedStep;
import io.lrss.network.GraphResult;
import io.lrss.network.Results;
import io.lrss.network.Step;
import io.lrss.network.window.NetworkTracker;
import io.lrss.network.window.WindowSettings;
import io.lrss.settings.Topic;
import io.lrss.solver.GlLrss;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A recording with faults in it, after the job's code and the export. */
final class ExportedCopy {
  private static final String NETWORK = "trial";

  private record Cell(String sensor, long time) {}

  private final Duration step;
  private final List<String> sensors;
  private final List<Alert> fired = new ArrayList<>();
  private final Map<Cell, ExportRow> rows = new HashMap<>();

  ExportedCopy(
      Recording recording,
      List<PlantedFault> faults,
      WindowSettings settings,
      Duration step,
      ProgressListener progress) {
    this.step = step;
    sensors =
        IntStream.range(0, recording.sensors())
            .mapToObj(i -> String.format(Locale.ROOT, "%09d", i))
            .toList();
    List<String> faulty =
        faults.stream().flatMap(f -> f.readings().keySet().stream()).map(sensors::get).toList();
    NetworkTracker tracker = new NetworkTracker(NETWORK, settings);
    GlLrss solver = new GlLrss(settings.solver());
    try (FileExport export = new FileExport()) {
      Results results = new Messages(export, fired);
      for (int t = 0; t < recording.steps(); t++) {
        double[] readings = recording.step(t);
        for (PlantedFault fault : faults) {
          fault.apply(readings, t);
        }
        int skipped = recording.holes().get(t) ? 1 : 0;
        tracker.accept(new Step(NETWORK, time(t), skipped, sensors, readings), solver, results);
        progress.step();
      }
      tracker.finish(solver, results);
      export.finish(
          (network, sensor, row) -> {
            if (faulty.contains(sensor)) {
              rows.put(new Cell(sensor, row.time()), row);
            }
          });
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Instant time(int number) {
    return Instant.EPOCH.plus(step.multipliedBy(number));
  }

  /** Whether a fault of a sensor fires from one step to before another. */
  boolean firesIn(int sensor, int from, int to) {
    return fired.stream()
        .filter(alert -> !alert.time().isBefore(time(from)) && alert.time().isBefore(time(to)))
        .anyMatch(alert -> alert.sensors().get(0).id().equals(sensors.get(sensor)));
  }

  /** A row of a sensor that has a planted fault. */
  @Nullable ExportRow row(int sensor, int number) {
    return rows.get(new Cell(sensors.get(sensor), ExportRow.micros(time(number))));
  }

  /** Gives the export the very messages that the job would write. */
  private record Messages(FileExport export, List<Alert> fired, MessageWriter writer)
      implements Results {
    Messages(FileExport export, List<Alert> fired) {
      this(export, fired, new MessageWriter());
    }

    @Override
    public void graph(GraphResult graph) {}

    @Override
    public void denoised(DenoisedStep step) {
      writer.denoised(step).forEach(message -> send(Topic.DENOISED, message));
    }

    @Override
    public void alert(Alert alert) {
      if (alert.kind().isFault() && alert.status() == Alert.Status.FIRING) {
        fired.add(alert);
      }
      send(alert.kind().isFault() ? Topic.FAULTS : Topic.ALERTS, writer.alert(alert));
    }

    private void send(Topic topic, byte[] message) {
      try {
        export.accept(topic, message);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
