package io.lrss.evaluation.denoising;

import io.lrss.network.Alert;
import io.lrss.network.DenoisedStep;
import io.lrss.network.GraphResult;
import io.lrss.network.Results;
import io.lrss.network.Step;
import io.lrss.network.window.NetworkTracker;
import io.lrss.network.window.WindowSettings;
import io.lrss.solver.GlLrss;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Streams a table through the code that the job runs, and collects the denoised steps. */
final class TrackerRun implements Results {
  private static final String NETWORK = "trial";

  private final List<String> sensors;
  private final DMatrixRMaj denoised;

  private TrackerRun(DMatrixRMaj table) {
    sensors =
        IntStream.range(0, table.numRows)
            .mapToObj(i -> String.format(Locale.ROOT, "%09d", i))
            .toList();
    denoised = table.createLike();
    denoised.fill(Double.NaN);
  }

  /** The denoised table, NaN where a sensor had no output. */
  static DMatrixRMaj denoise(DMatrixRMaj table, WindowSettings settings) {
    TrackerRun run = new TrackerRun(table);
    NetworkTracker tracker = new NetworkTracker(NETWORK, settings);
    GlLrss solver = new GlLrss(settings.solver());
    for (int t = 0; t < table.numCols; t++) {
      double[] values = CommonOps_DDRM.extractColumn(table, t, null).data;
      tracker.accept(
          new Step(NETWORK, Instant.ofEpochSecond(t), 0, run.sensors, values), solver, run);
    }
    tracker.finish(solver, run);
    return run.denoised;
  }

  @Override
  public void denoised(DenoisedStep step) {
    int t = (int) step.time().getEpochSecond();
    for (int k = 0; k < step.values().length; k++) {
      denoised.set(Collections.binarySearch(sensors, step.sensors().get(k)), t, step.values()[k]);
    }
  }

  @Override
  public void graph(GraphResult graph) {}

  @Override
  public void alert(Alert alert) {}
}
