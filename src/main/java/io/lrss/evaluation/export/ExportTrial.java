package io.lrss.evaluation.export;

import io.lrss.evaluation.faults.PlantedFault;
import io.lrss.evaluation.faults.PlantedKind;
import io.lrss.evaluation.report.ProgressListener;
import io.lrss.evaluation.topology.Recording;
import io.lrss.export.ExportRow;
import io.lrss.network.DenoisedStep.Flag;
import io.lrss.network.window.WindowSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Predicate;

/**
 * Plants offsets, drifts and gains one after another in copies of a recording, and compares each
 * copy's export with the readings as they were.
 */
public final class ExportTrial {
  private static final List<PlantedKind> KINDS =
      List.of(PlantedKind.OFFSET, PlantedKind.DRIFT, PlantedKind.GAIN);
  private static final int EARLIEST_STEP = 450;

  /** From a repair to the next fault, which leaves the export sound steps to learn from. */
  private static final int REST_STEPS = 120;

  /** Each copy costs a whole replay. */
  private static final int MAX_COPIES = 3;

  private final Recording recording;
  private final List<List<PlantedFault>> copies = new ArrayList<>();

  /** A trial with that many faults of each kind, as far as there is room for allowed ones. */
  public ExportTrial(Recording recording, Predicate<PlantedFault> allowed, int count, long seed) {
    this.recording = recording;
    Random random = new Random(new SplittableRandom(~seed).nextLong());
    int planted = 0;
    for (int copy = 0; copy < MAX_COPIES; copy++) {
      List<PlantedFault> faults = new ArrayList<>();
      for (int start = EARLIEST_STEP;
          start + PlantedFault.STEPS <= recording.steps() && planted < (long) count * KINDS.size();
          start += PlantedFault.STEPS + REST_STEPS) {
        int before = faults.size();
        PlantedKind kind = KINDS.get(planted % KINDS.size());
        PlantedFault.draw(recording.values(), kind, start, PlantedFault.STEPS, random)
            .filter(allowed)
            .ifPresent(faults::add);
        planted += faults.size() - before;
      }
      if (!faults.isEmpty()) {
        copies.add(faults);
      }
    }
  }

  /** The steps of the progress that {@link #run} makes. */
  public int steps() {
    return copies.size() * recording.steps();
  }

  /** Runs the job's code and the export on every copy. */
  public ExportScores run(WindowSettings settings, Duration step, ProgressListener progress) {
    ExportScores scores = ExportScores.NONE;
    for (List<PlantedFault> faults : copies) {
      ExportedCopy copy = new ExportedCopy(recording, faults, settings, step, progress);
      for (PlantedFault fault : faults) {
        int sensor = fault.readings().keySet().iterator().next();
        scores =
            scores.plus(
                copy.firesIn(sensor, fault.start(), fault.end())
                    ? score(sensor, fault, copy)
                    : new ExportScores(1, 0, 0, 0, 0, 0, 0));
      }
    }
    return scores;
  }

  private ExportScores score(int sensor, PlantedFault fault, ExportedCopy copy) {
    int readings = 0;
    int flagged = 0;
    int corrected = 0;
    int covered = 0;
    double before = 0;
    double after = 0;
    for (int t = fault.start(); t < fault.end(); t++) {
      ExportRow row = copy.row(sensor, t);
      double truth = recording.values().get(sensor, t);
      if (row != null && !Double.isNaN(truth)) {
        // Where there is no estimate, the reading is all that a user has.
        double error = (Double.isNaN(row.value()) ? row.raw() : row.value()) - truth;
        readings++;
        flagged += row.flag() == Flag.SUSPECT || row.flag() == Flag.BAD ? 1 : 0;
        corrected += Double.isNaN(row.error()) ? 0 : 1;
        covered += Math.abs(error) <= 2 * row.error() ? 1 : 0;
        before += Math.pow(row.raw() - truth, 2);
        after += error * error;
      }
    }
    return new ExportScores(1, 1, readings, flagged, Math.sqrt(after / before), corrected, covered);
  }
}
