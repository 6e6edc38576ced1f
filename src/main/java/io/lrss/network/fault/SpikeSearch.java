package io.lrss.network.fault;

import static io.lrss.network.fault.TrustedHistory.LENGTH;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Finds runs of up to three readings that leave the residual and come back. */
final class SpikeSearch {
  private static final int MIN_SPIKES = 3;
  private static final double MIN_STEP_SCALES = 5;

  /** Of one spike, in nats: it is their number that makes a fault, and not their height. */
  private static final double MAX_EVIDENCE = 8;

  private final boolean[] isSpike = new boolean[LENGTH];
  private final int[] starts = new int[LENGTH];

  /** Takes the spikes out of the rows, so that they hide no other fault. Several are a finding. */
  @Nullable FittedFault search(Residuals rows) {
    Arrays.fill(isSpike, false);
    int count = 0;
    for (int i = 1; i < rows.size - 1; i++) {
      int end = end(rows, i);
      if (end > i) {
        starts[count++] = i;
        Arrays.fill(isSpike, i, end, true);
        i = end;
      }
    }
    FittedFault finding =
        count >= MIN_SPIKES && starts[count - 1] >= rows.size - 20 ? weigh(rows, count) : null;
    if (count > 0) {
      rows.remove(isSpike);
    }
    return finding;
  }

  /** The row after the spike that starts at this one, or 0 if none does. */
  private static int end(Residuals rows, int start) {
    double height = Math.abs(rows.change(start));
    if (height < rows.sd
        || height < MIN_STEP_SCALES * rows.stepScale[start]
        || height > 2 * Math.abs(rows.reading[start] - rows.reading[start - 1])) {
      return 0;
    }
    for (int i = start + 1; i < Math.min(rows.size, start + LikelihoodRatio.MIN_ROWS); i++) {
      if (Math.abs(rows.residual[i] - rows.residual[start - 1]) < 0.3 * height
          && Math.abs(rows.residual[i]) < Math.abs(rows.residual[start])) {
        // What dies away is a burst, such as dust or silt.
        return Math.abs(rows.change(i)) > 0.6 * height ? i : 0;
      }
    }
    return 0;
  }

  private FittedFault weigh(Residuals rows, int count) {
    double roughness = 0;
    int between = 0;
    for (int i = Math.max(1, starts[0] - 8); i < rows.size; i++) {
      if (!isSpike[i] && !isSpike[i - 1]) {
        roughness += Math.abs(rows.change(i)) / rows.stepScale[i];
        between++;
      }
    }
    roughness = Math.max(1, roughness / Math.max(1, between));
    double evidence = 0;
    double heights = 0;
    double signs = 0;
    double z = 0;
    for (int k = 0; k < count; k++) {
      double height = rows.change(starts[k]);
      double own = Math.abs(height) / rows.stepScale[starts[k]];
      evidence += Math.min(MAX_EVIDENCE, LikelihoodRatio.surprise(own / roughness) / 2);
      heights += Math.abs(height);
      signs += height;
      z += own;
    }
    double size = Math.copySign(heights / count, signs);
    Signature signature =
        new Signature(Signature.Form.SPIKES, size, (double) (rows.size - starts[0]) / count);
    // A neighbour that is missing may have had the same ones, as a pump and its pressure do.
    return new FittedFault(
        signature, rows.at[starts[0]], size, z / count, 0, 0, evidence / Math.pow(rows.loss, 2));
  }
}
