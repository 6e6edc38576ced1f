package io.lrss.network.fault;

import static io.lrss.network.fault.LikelihoodRatio.MIN_ROWS;
import static io.lrss.network.fault.LikelihoodRatio.surprise;
import static io.lrss.network.fault.StandardisedBlocks.clamp;

import io.lrss.network.fault.Signature.Form;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tries every {@link Signature} on a sensor's residuals. A workspace, of which a thread has one.
 */
final class SignatureSearch {
  private static final ThreadLocal<SignatureSearch> OWN =
      ThreadLocal.withInitial(SignatureSearch::new);

  private static final int MIN_TESTED_ROWS = 12;
  private static final int MIN_FAULT_BLOCKS = 8;
  private static final int MIN_NOISE_ROWS = 16;

  /** The usual second difference, and the noise that is tested for, in usual changes. */
  private static final double USUAL_BEND = 0.8;

  private static final double TESTED_NOISE = 1.5;

  /** A larger second difference is no surer to be noise. */
  private static final double MAX_BEND_SCALES = 3.5;

  /** Of a jump that leads to no pattern, beside one to a steady error. */
  private static final double ERRATIC_JUMP_WEIGHT = 0.7;

  /** Fill these before a search, which may take some out. */
  final Residuals rows = new Residuals();

  private final SpikeSearch spikes = new SpikeSearch();
  private final LinearSearch linear = new LinearSearch();
  private final LikelihoodRatio likelihood = new LikelihoodRatio();

  static SignatureSearch ofThread() {
    return OWN.get();
  }

  /**
   * The best finding of each form, with its onset between two positions of the history.
   *
   * @param delays whether to try those too, which costs as much as all the rest
   */
  List<FittedFault> search(int firstOnset, int lastOnset, boolean delays) {
    List<FittedFault> found = new ArrayList<>();
    if (!rows.blocks) {
      add(found, spikes.search(rows));
    }
    int first = 0;
    while (first < rows.size && rows.at[first] < firstOnset) {
      first++;
    }
    int last = rows.size - (rows.blocks ? MIN_FAULT_BLOCKS : MIN_ROWS);
    while (last > first && rows.at[last] > lastOnset) {
      last--;
    }
    if (rows.size < MIN_TESTED_ROWS || last < first) {
      return found;
    }
    linear.search(
        rows,
        first,
        last,
        delays,
        (signature, onset) -> add(found, likelihood.weigh(rows, signature, onset, 0)));
    if (!rows.blocks) {
      add(found, clipping(first, 1));
      add(found, clipping(first, -1));
      add(found, noise(first, last));
      add(found, erratic(first, last));
    }
    return found;
  }

  private static void add(List<FittedFault> found, @Nullable FittedFault finding) {
    if (finding != null && finding.evidence() > 0) {
      found.add(finding);
    }
  }

  /**
   * Readings that come to the very same extreme time and again, well inside their usual range. One
   * run may be a stuck sensor, until the readings leave it just as their neighbours come back.
   */
  private @Nullable FittedFault clipping(int first, int side) {
    int n = rows.size;
    double limit = rows.reading[n - 1];
    int onset = n;
    int runs = 0;
    int ties = 0;
    int pressed = 0;
    for (int i = n - 1; i >= first; i--) {
      if ((rows.reading[i] - limit) * side > 0) {
        if (pressed >= 5 || i < n - 64) {
          break;
        }
        limit = rows.reading[i];
        runs = 0;
        ties = 0;
        pressed = 0;
      }
      if (rows.reading[i] == limit) {
        onset = i;
        ties++;
        runs += i == n - 1 || rows.reading[i + 1] != limit ? 1 : 0;
        pressed += (rows.prediction[i] - limit) * side > 0 ? 1 : 0;
      }
    }
    Reference.Fit fit = rows.reference.fit();
    double inside = Math.min(fit.high() - limit, limit - fit.low());
    boolean released = rows.reading[n - 1] != limit && pressed >= Math.max(12, 0.8 * ties);
    // On a coarse sensor, equal readings say nothing.
    double ofTie = -0.7 * Math.log(rows.scales.ties + 0.03) - 0.6;
    if ((runs < 3 && !released) || pressed < 5 || inside < 0.1 * rows.sd || ofTie < 0) {
      return null;
    }
    return likelihood.weigh(
        rows,
        new Signature(Form.CLIPPING, limit, side),
        onset,
        (Math.min(pressed, runs) + pressed / 6.0) * ofTie);
  }

  /** Second differences that are larger than usual, row after row. */
  private @Nullable FittedFault noise(int first, int last) {
    FittedFault best = null;
    double bestEvidence = 3;
    double evidence = 0;
    double added =
        TESTED_NOISE * (rows.scales.step.mean() + Residuals.stepFloor(rows.scales, rows.sd));
    double bends = 0;
    double zs = 0;
    for (int i = rows.size - 1; i >= Math.max(2, first); i--) {
      double bend = bend(rows, i);
      double quiet = rows.stepScale[i] * rows.tightness[i] * USUAL_BEND;
      double loud = Math.sqrt(quiet * quiet + added * added);
      double z = bend / quiet;
      double ratio = quiet / loud;
      bends += Math.abs(rows.change(i) - rows.change(i - 1)) / Math.sqrt(3);
      zs += z;
      // The log ratio of two Laplace densities, with the logarithm's Padé approximant.
      evidence += clamp((1 - ratio) * (clamp(z, 0, MAX_BEND_SCALES) - 2 / (1 + ratio)), -1, 1.2);
      int count = rows.size - i;
      if (evidence > bestEvidence && count >= MIN_NOISE_ROWS && i <= last) {
        bestEvidence = evidence;
        // The mean size of a change of white noise is 1.13 sds.
        double sd = bends / count / 1.13;
        best =
            new FittedFault(
                new Signature(Form.NOISE, sd, 0), rows.at[i], sd, zs / count, 0, 0, evidence);
      }
    }
    return best;
  }

  /** The second difference that the reading and the residual share, on the scale of a change. */
  static double bend(Residuals rows, int i) {
    double ofResidual = Math.abs(rows.change(i) - rows.change(i - 1));
    double ofReading = Math.abs(rows.reading[i] - 2 * rows.reading[i - 1] + rows.reading[i - 2]);
    return (ofResidual < ofReading ? ofResidual : ofReading) / Math.sqrt(3);
  }

  /** Residuals that are simply far too large, whatever their pattern. */
  private @Nullable FittedFault erratic(int first, int last) {
    FittedFault best = null;
    double bestEvidence = 3;
    double surprises = 0;
    double sizes = 0;
    double sum = 0;
    double zs = 0;
    for (int i = rows.size - 1; i >= first; i--) {
      double z = Math.abs(rows.residual[i]) / rows.scale[i];
      int count = rows.size - i;
      if (count <= 2 && z < 4) {
        return null;
      }
      // A density that is wide enough for any error pays this much for each row.
      surprises += surprise(z) - 3.5;
      sizes += Math.abs(rows.residual[i]);
      sum += rows.residual[i];
      zs += z;
      double evidence =
          LikelihoodRatio.LEVEL_WEIGHT * surprises / count * LikelihoodRatio.worth(rows, count);
      if (evidence > bestEvidence && i <= last) {
        bestEvidence = evidence;
        double size = Math.copySign(sizes / count, sum);
        double jump = i == 0 ? 0 : rows.change(i);
        double atOnset =
            i == 0 ? 0 : ERRATIC_JUMP_WEIGHT * LikelihoodRatio.ownJump(rows, i, rows.stepScale[i]);
        best =
            new FittedFault(
                new Signature(Form.ERRATIC, size, 0),
                rows.at[i],
                size,
                zs / count,
                jump,
                atOnset,
                evidence);
      }
    }
    return best;
  }
}
