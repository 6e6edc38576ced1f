package io.lrss.network.fault;

import static io.lrss.network.fault.LikelihoodRatio.surprise;
import static io.lrss.network.fault.StandardisedBlocks.clamp;
import static io.lrss.network.fault.TrustedHistory.LENGTH;

import io.lrss.network.fault.Signature.Form;
import io.lrss.network.state.Section;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of wrong readings. They are kept here, apart from the trusted history, and each is
 * evidence for or against the sensor being right again. A cumulative sum of that evidence ends the
 * episode, and the step at which the sum last left zero is the estimated end.
 */
final class Episode {
  /** A reference's error grows like a random walk, and has doubled its variance at this age. */
  private static final double REFERENCE_AGE_STEPS = 300;

  /** Steps of a residual's correlation that one step of a fading error is worth. */
  private static final double FADING_STEPS = 24;

  /** A burst has died away at this share of its peak, if no step took the other share off. */
  private static final double FADED_SHARE = 0.2;

  private static final double MAX_BURST_FALL = 0.5;

  private static final double MIN_FADING_DOUBT = 1.25;

  /** A change of so many of its usual scales is a jump. */
  private static final double JUMP_SCALES = 5;

  /** The most evidence that ends an episode: after a jump back, and without one. */
  private static final double UNDONE_NATS = 24;

  private static final double FADED_NATS = 44;

  /** By then the onset has left the tested steps, and the form is not changed lightly. */
  static final int YOUNG_STEPS = LENGTH - 8;

  /** A steady error is corrected from this age on, so that the sensor can be a neighbour again. */
  private static final int CORRECTED_FROM_STEPS = 64;

  private static final int PAUSE_STEPS = 48;

  final float[] readings = TrustedHistory.unknown();
  final Confirmation confirmation = new Confirmation();

  /** The latest that fitted. */
  Signature signature = Signature.NONE;

  /** The count of steps before its first. */
  long onset;

  /** The count of steps before the first that may be right again. */
  long rightSince;

  /** When the error last changed much. */
  long steadySince;

  /** The jump that began it; 0 if it began gradually. */
  double firstJump;

  /** Whether only the long blocks showed it. */
  boolean slow;

  /** The error of late, and the largest before the last few steps. */
  double error;

  double worst;

  /** Whether a jump has undone the error, and the residual that this left. */
  boolean undone;

  double remainder;

  private double steepestFall;
  private double recovery;
  private double sizeWhenSteady;

  private long correctsFrom;
  private @Nullable Signature correction;

  Episode() {}

  /** Begins with a finding, whose readings the history still has. */
  Episode(TrustedHistory history, FittedFault finding, long onset, long count) {
    System.arraycopy(history.steps, 0, readings, 0, LENGTH);
    this.onset = onset;
    if (finding.form() == Form.OFFSET && finding.isStep()) {
      firstJump = finding.signature().size();
    } else if (finding.isAbrupt()
        || (finding.form() == Form.ERRATIC && finding.jump() / finding.error() > 0.5)) {
      firstJump = finding.jump();
    }
    rightSince = count;
    steadySince = onset;
    error = finding.error();
    sizeWhenSteady = error;
    confirmation.meanResidual = error;
    worst = Math.abs(error);
    adopt(finding.signature());
  }

  private void adopt(Signature fitted) {
    signature = fitted.form() == Form.DRIFT ? new Signature(Form.OFFSET, fitted.size(), 0) : fitted;
  }

  /** Takes a reading, and returns what neighbours may use in its place: its correction, or NaN. */
  float add(float reading, long count) {
    TrustedHistory.push(readings, reading);
    // A move of the error's own size may be the repair, which the correction would turn into a
    // fault.
    if (Math.abs(reading - readings[LENGTH - 2]) > Math.abs(error) / 2
        && correction != null
        && correction.form() == Form.OFFSET) {
      correctsFrom = count + PAUSE_STEPS;
    }
    return correction == null || undone || count < correctsFrom
        ? Float.NaN
        : (float) correction.correct(reading);
  }

  boolean isCorrected() {
    return correction != null;
  }

  /** By how much the reference's errors have grown since it was last trusted. */
  double staleness(long count) {
    return Math.sqrt(1 + (count - onset) / REFERENCE_AGE_STEPS);
  }

  /** Weighs the newest row, and says whether the sensor is right again. */
  boolean weigh(Residuals rows, long count) {
    int i = rows.size - 1;
    if (rows.isDeserted() && signature.form().isLinear() && Math.abs(error) < 4 * rows.scale[i]) {
      // Beside its own mean alone, a daily swing would pass for a repair.
      confirmation.addUnchecked();
      return false;
    }
    if (!undone && signature.form().shiftsLevel()) {
      findUndoingJump(rows, count);
    }
    double evidence = evidence(rows, count);
    if (!Double.isNaN(evidence)) {
      recovery = Math.max(0, recovery + Math.max(-2, evidence));
    }
    if (undone && count - rightSince >= 8 && !undoes(error, remainder, count)) {
      // It has only shrunk.
      recovery = 0;
    }
    if (recovery == 0) {
      rightSince = count;
      undone = false;
      remainder = 0;
      error += 0.3 * (rows.residual[i] - error);
    } else if (undone) {
      remainder += (rows.residual[i] - remainder) / Math.min(16, count - rightSince + 1);
    }
    confirmation.add(rows.residual[i], evidence, signature.form(), count - onset);
    if (i >= 4) {
      steepestFall =
          Math.max(steepestFall, Math.abs(rows.residual[i - 1]) - Math.abs(rows.residual[i]));
      worst = Math.max(worst, Math.abs(rows.residual[i - 4]));
    }
    // The longer a fault has lasted, the less a short lull says.
    return recovery
        >= (slow && !undone
            ? 48
            : Math.min(undone ? UNDONE_NATS : FADED_NATS, 12 + (count - onset) / 16.0));
  }

  /** A jump shows a repair even when the reference has grown too old to show the level. */
  private void findUndoingJump(Residuals rows, long count) {
    int i = rows.size - 1;
    boolean adjacent = i >= 2 && rows.at[i] - rows.at[i - 2] <= 4;
    double before = adjacent ? rows.residual[i - 2] : error;
    double after = rows.residual[i];
    double jump = after - before;
    boolean sharp =
        !adjacent
            || (Math.abs(jump) > JUMP_SCALES * Math.max(rows.stepScale[i], rows.stepScale[i - 1])
                && (rows.reading[i] - rows.reading[i - 2]) / jump > 0.6
                && (signature.form() == Form.ERRATIC
                    || Math.abs(signature.error(rows, i)) > 0.5 * Math.abs(before)));
    // The fall from a flood's peak is a jump too.
    boolean steady =
        !adjacent
            || i < 6
            || Math.abs(LikelihoodRatio.mean(rows.residual, i - 6, i - 2) - before)
                < 0.3 * Math.abs(jump);
    if (sharp
        && (steady || signature.form() == Form.ERRATIC)
        && undoes(before, after, count)
        && Math.abs(jump) > Math.max(0.5 * Math.abs(error), 0.4 * Math.abs(sizeWhenSteady))
        && Math.abs(after) < 2 * Math.max(3 * rows.scale[i], rows.sd) * staleness(count)) {
      undone = true;
      error = before;
      remainder = after;
      recovery = Math.max(recovery, 3);
      rightSince = count - (adjacent && Math.abs(rows.change(i - 1)) > Math.abs(jump) / 2 ? 2 : 1);
    }
  }

  private boolean undoes(double before, double after, long count) {
    return (after / before < 0.35 && after / before > -0.6)
        || (count - onset > 2 * LENGTH
            && Math.abs(after - before + firstJump) < 0.3 * Math.abs(firstJump));
  }

  /** In nats, for the newest row being right rather than wrong in the fitted way. At most 1. */
  private double evidence(Residuals rows, long count) {
    int i = rows.size - 1;
    double residual = rows.residual[i];
    double scale = rows.scale[i];
    if (undone) {
      double tolerance = Math.max(scale, Math.min(Math.abs(error - remainder) / 6, rows.sd));
      double off = surprise((residual - remainder) / tolerance);
      boolean towardsError = (residual - remainder) / (error - remainder) > 0;
      return off > 5 && towardsError
          ? -1
          : Math.min(1, surprise((residual - error) / tolerance) - off);
    }
    return switch (signature.form()) {
      case NOISE -> {
        double quiet = rows.stepScale[i];
        double loud = Math.max(2 * quiet, Math.hypot(quiet, 1.13 * signature.size()));
        double bend = i < 2 ? Double.NaN : SignatureSearch.bend(rows, i);
        yield Math.min(0.7, Math.log(loud / quiet) - bend / quiet + bend / loud);
      }
      // Only a reading beyond the limit shows that it has gone.
      case CLIPPING ->
          rows.reading[i] == signature.size()
              ? -2
              : (rows.reading[i] - signature.size()) * signature.slope() > 0.05 * rows.sd ? 4 : 0;
      case DELAY -> delayEvidence(rows);
      case ERRATIC, SPIKES ->
          Math.min(1, 1.2 - 0.4 * Math.abs(residual) / scale / staleness(count));
      default -> levelEvidence(rows, count);
    };
  }

  private double delayEvidence(Residuals rows) {
    int i = rows.size - 1;
    while (i > 0 && Double.isNaN(signature.error(rows, i))) {
      i--;
    }
    if (i == 0) {
      return 0;
    }
    double fitted = signature.error(rows, i);
    double change = fitted - signature.error(rows, i - 1);
    double ofLevel =
        surprise((rows.residual[i] - fitted) / rows.scale[i])
            - surprise(rows.residual[i] / rows.scale[i]);
    double ofChange =
        surprise((rows.change(i) - change) / rows.stepScale[i])
            - surprise(rows.change(i) / rows.stepScale[i]);
    return clamp(ofLevel, -1, 1) / Math.max(2, rows.reference.fit().correlationSteps() / 8)
        + 0.7 * clamp(ofChange, -1, 1);
  }

  private double levelEvidence(Residuals rows, long count) {
    int i = rows.size - 1;
    double residual = rows.residual[i];
    double scale = rows.scale[i];
    double fitted = signature.error(rows, i);
    boolean stepped = firstJump != 0 && count - onset > 32;
    if (signature.form() == Form.OFFSET
        && stepped
        && Math.abs(fitted) < Math.abs(firstJump)
        && fitted / firstJump > 0) {
      fitted = (fitted + firstJump) / 2;
    }
    if (signature.form() == Form.OFFSET && Math.abs(fitted) < 3 * scale && !slow) {
      fitted =
          Math.copySign(
              Math.max(Math.abs(fitted), Math.min(3 * scale, Math.abs(sizeWhenSteady))), fitted);
    }
    double loose = Math.max(1, Math.abs(fitted) / (8 * scale));
    double stale = staleness(count);
    if (Math.abs(residual) > 3 * stale * scale) {
      // Far off on the other side, it has at least not this offset.
      return residual / fitted > 0 || signature.form() != Form.OFFSET ? -0.5 : 0.3;
    }
    double evidence =
        Math.min(
            1,
            surprise((residual - fitted) / (scale * loose))
                - surprise(residual / (scale * Math.min(loose, stale))));
    // What began with a jump should end with one. A wandering residual can hide it for a while.
    boolean doubtful = evidence > 0 && stepped && sharpness(rows) > JUMP_SCALES;
    return doubtful
        ? evidence
            / Math.max(MIN_FADING_DOUBT, rows.reference.fit().correlationSteps() / FADING_STEPS)
        : evidence;
  }

  /** How plainly a jump back would show just now. */
  private double sharpness(Residuals rows) {
    return Math.abs(firstJump) / rows.stepScale[rows.size - 1];
  }

  /** Whether the last few rows are wrong on quite another scale than all before. */
  boolean hasWorsened(Residuals rows, long count) {
    boolean worse = rows.size > LikelihoodRatio.MIN_ROWS && count - onset > 24;
    for (int i = rows.size - LikelihoodRatio.MIN_ROWS; worse && i < rows.size; i++) {
      double unexplained = Math.abs(rows.residual[i] - signature.error(rows, i));
      worse =
          unexplained > 4 * worst
              && Math.abs(rows.residual[i]) > 4 * worst
              && unexplained > 5 * rows.sd
              && unexplained > 10 * rows.scale[i];
    }
    return worse;
  }

  /** Whether the latest rows are plainly wrong, so that a fit to them describes the fault. */
  boolean canBeFitted() {
    return recovery < 4;
  }

  /** Takes the best of some fresh fits, if one is significant, and returns it. */
  @Nullable FittedFault revise(List<FittedFault> findings, double sd, long count) {
    long age = count - onset;
    FittedFault best = null;
    double bestMerit = 0;
    for (FittedFault finding : findings) {
      double merit = finding.merit();
      if (finding.form() == signature.form()) {
        merit += 3 + (age > YOUNG_STEPS ? finding.evidence() : 0);
      }
      boolean mayReplace =
          finding.form() == signature.form()
              || finding.evidence() > 20
              || (finding.form() == Form.DELAY && firstJump == 0)
              || (signature.form().shiftsLevel()
                  && (age <= YOUNG_STEPS || finding.form() == Form.OFFSET));
      if (merit > bestMerit
          && finding.evidence() > 5
          && mayReplace
          && finding.form() != Form.SPIKES) {
        best = finding;
        bestMerit = merit;
      }
    }
    if (best != null) {
      adopt(best.signature());
      firstJump =
          best.form() == Form.DRIFT
                  && age <= YOUNG_STEPS
                  && Math.abs(firstJump) < Math.abs(best.signature().size()) / 2
              ? 0
              : firstJump;
      confirmation.addFit(best, sd, age, staleness(count));
      if (best.form() != Form.GAIN
          && best.form().isLinear()
          && Math.abs(best.error() - sizeWhenSteady) > Math.abs(sizeWhenSteady) / 2
          && Math.abs(best.error()) > Math.abs(sizeWhenSteady)) {
        sizeWhenSteady = best.error();
        steadySince = count;
      }
    }
    return best;
  }

  /** Fixes the correction once, since one that followed the neighbours would only echo them. */
  void reviewCorrection(Residuals rows, long count) {
    Signature held = correction == null ? signature : correction;
    double misfit = 0;
    for (int i = rows.size / 2; i < rows.size; i++) {
      misfit += Math.abs(held.correct(rows.reading[i]) - rows.prediction[i]) / rows.scale[i];
    }
    boolean fits =
        rows.size > 0 && misfit < (correction == null ? 1.5 : 2.5) * (rows.size - rows.size / 2);
    boolean mayStart =
        count - onset >= CORRECTED_FROM_STEPS && count - onset <= 4 * CORRECTED_FROM_STEPS;
    correction = fits && firstJump != 0 && (correction != null || mayStart) ? held : null;
  }

  /** The largest error, with its sign. */
  double peak() {
    return Math.copySign(worst, confirmation.meanResidual);
  }

  /** Whether it has died away by itself, as silt or salt does, on a sensor with no witness. */
  boolean wasBurst(Residuals rows) {
    double latest = 0;
    for (int i = Math.max(0, rows.size - 8); i < rows.size; i++) {
      latest = Math.max(latest, Math.abs(rows.residual[i]));
    }
    return !undone
        && !rows.isWitnessed(Confirmation.MIN_SKILL)
        && signature.form().shiftsLevel()
        && latest < FADED_SHARE * worst
        && steepestFall < MAX_BURST_FALL * worst;
  }

  Episode store(Section state) {
    TrustedHistory.store(state, "readings", readings);
    signature = signature.store(state.section("signature"));
    correction = state.optional("correction", correction, () -> Signature.NONE, Signature::store);
    onset = state.field("onset", onset);
    rightSince = state.field("rightSince", rightSince);
    steadySince = state.field("steadySince", steadySince);
    correctsFrom = state.field("correctsFrom", correctsFrom);
    firstJump = state.field("firstJump", firstJump);
    confirmation.store(state);
    slow = state.field("slow", slow);
    error = state.field("error", error);
    worst = state.field("worst", worst);
    sizeWhenSteady = state.field("sizeWhenSteady", sizeWhenSteady);
    steepestFall = state.field("steepestFall", steepestFall);
    undone = state.field("undone", undone);
    remainder = state.field("remainder", remainder);
    recovery = state.field("recovery", recovery);
    return this;
  }
}
