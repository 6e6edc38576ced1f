package io.lrss.network.fault;

import static io.lrss.network.fault.TrustedHistory.LENGTH;
import static io.lrss.network.fault.TrustedHistory.LONG_BLOCK;
import static io.lrss.network.fault.TrustedHistory.NEWEST;

import io.lrss.linalg.Quantiles;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tests the newer long blocks against a reference from the older ones. That finds a drift which is
 * slow enough for the usual reference to follow it.
 */
final class SlowDrifts {
  static final int INTERVAL_STEPS = 128;

  private static final int MAX_CANDIDATES = 6;
  private static final int MIN_STEPS = 768;
  private static final int MAX_TESTED_BLOCKS = 48;

  /**
   * As in {@link Scoring}: the evidence that chance gives, and the share of the others' that adds.
   */
  private static final double BASE_EVIDENCE = 24;

  private static final double OTHERS_SHARE = 2;

  /** Neighbours that leave less unexplained than this are twins. */
  private static final double TWIN_UNEXPLAINED_SHARE = 0.03;

  /** Seasons seldom move a sensor so far from its neighbours. */
  private static final double LARGE_SDS = 3;

  /** The likeliest drift of a network, with the reference that shows it. */
  record Drift(CheckedSensor sensor, Reference reference, FittedFault finding, double score) {}

  private SlowDrifts() {}

  static int testedBlocks(long count) {
    return (int) Math.min(MAX_TESTED_BLOCKS, count / LONG_BLOCK * 11 / 20);
  }

  static @Nullable Drift likeliest(List<CheckedSensor> sensors, References references, long count) {
    if (count < MIN_STEPS) {
      return null;
    }
    // Every other time, a shorter test serves the sensors that have been learned anew.
    int tested =
        Math.min(testedBlocks(count), MAX_TESTED_BLOCKS / (int) (1 + count / INTERVAL_STEPS % 2));
    ReferenceFit fit = ReferenceFit.before(tested, count);
    SignatureSearch search = SignatureSearch.ofThread();
    double[] all = new double[sensors.size()];
    Drift best = null;
    for (int k = 0; k < all.length; k++) {
      CheckedSensor sensor = sensors.get(k);
      Reference reference =
          sensor.fault == null && !sensor.changed ? reference(fit, sensor, references) : null;
      if (reference == null
          || reference.neighbours().isEmpty()
          || !search.rows.ofBlocks(sensor, reference, tested + 8).reaches(2)) {
        continue;
      }
      for (FittedFault finding : search.search(LENGTH - tested, NEWEST, false)) {
        all[k] = Math.max(all[k], finding.evidence());
        double evidence = weigh(search.rows, finding);
        if (best == null || evidence > best.score) {
          best = new Drift(sensor, reference, finding, evidence);
        }
      }
    }
    if (best == null) {
      return null;
    }
    double others =
        all.length < 4
            ? 0
            : Quantiles.smallest(all, Math.min(all.length - 3, (int) (0.7 * all.length)));
    return new Drift(
        best.sensor,
        best.reference,
        best.finding,
        best.score / (BASE_EVIDENCE + OTHERS_SHARE * others));
  }

  /**
   * Seasons change how far two sensors swing together. They do not put a steady factor between
   * twins.
   */
  private static double weigh(Residuals rows, FittedFault finding) {
    double weight =
        switch (finding.form()) {
          case GAIN_ABOUT_LEVEL -> 0;
          case GAIN ->
              reachesZero(rows)
                  ? StandardisedBlocks.clamp(TWIN_UNEXPLAINED_SHARE / (1 - rows.explained), 1, 8)
                  : 0;
          default ->
              StandardisedBlocks.clamp(Math.abs(finding.error()) / (LARGE_SDS * rows.sd), 1, 3);
        };
    return weight * finding.merit() * rows.explained;
  }

  /** Far from zero, a gain cannot be told from an offset. */
  private static boolean reachesZero(Residuals rows) {
    Reference.Fit fit = rows.reference.fit();
    return Math.abs(fit.low() - rows.zero) < (fit.high() - fit.low()) / 2;
  }

  private static @Nullable Reference reference(
      ReferenceFit fit, CheckedSensor sensor, References references) {
    // Its present neighbours would not do, since a drift loses it those that would show it.
    List<CheckedSensor> alike =
        references.candidates(sensor).stream()
            .filter(other -> sensor.kinship(other) == 1)
            .limit(MAX_CANDIDATES)
            .toList();
    return sensor.reference == null ? null : fit.fit(sensor, alike);
  }

  /** Whether a finding only takes a sensor back to where its older blocks put it. */
  static boolean isUndoneBy(
      CheckedSensor sensor, FittedFault finding, References references, long count) {
    Reference older =
        count < MIN_STEPS
            ? null
            : reference(ReferenceFit.before(testedBlocks(count), count), sensor, references);
    if (older == null) {
      return false;
    }
    // The thread's workspace still holds the rows of the finding.
    Residuals rows = new Residuals().ofSteps(sensor, older, sensor.history.steps, finding.length());
    double squares = 0;
    for (int i = 0; i < rows.size; i++) {
      squares += rows.residual[i] * rows.residual[i];
    }
    boolean telling = rows.explained > 0.7 || Math.abs(finding.error()) > LARGE_SDS * older.sd();
    return telling && Math.sqrt(squares / rows.size) < 0.35 * Math.abs(finding.error());
  }
}
