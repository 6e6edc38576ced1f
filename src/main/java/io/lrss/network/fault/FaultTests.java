package io.lrss.network.fault;

import static io.lrss.network.fault.TrustedHistory.LENGTH;
import static io.lrss.network.fault.TrustedHistory.LONG_BLOCK;
import static io.lrss.network.fault.TrustedHistory.NEWEST;

import io.lrss.network.Limits;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Tests the trusted sensors, and decides which findings fire, which wait, and which are repairs.
 */
final class FaultTests {
  private static final int TEST_INTERVAL_STEPS = 16;

  /** For so long after a jump, a sensor is tested every few steps. */
  private static final int FOLLOWED_STEPS = 20;

  /** Tests start earlier than faults may fire, in order to learn what chance gives. */
  static final int MIN_TESTED_READINGS = 150;

  /** Of the threshold, what a fault needs to come back, and to fire beside a change of topology. */
  private static final double RETURN_SHARE = 0.6;

  private static final double CHANGED_SHARE = 2.5;

  /** A score of this share of the threshold raises a suspicion, by that share of itself. */
  private static final double SUSPICIOUS_SHARE = 0.4;

  private static final double SUSPICION_GAIN = 0.23;

  /** What a round without such a score keeps of the suspicion. */
  private static final double SUSPICION_KEPT = 0.95;

  /** A jump of so many sds fires before its kind can be told. */
  private static final double LARGE_SDS = 1.5;

  private static final double SWAPPED_SDS = 8;

  private record Tested(CheckedSensor sensor, List<Scoring.Weighed> findings) {}

  private final Surroundings surroundings;
  private final References references;
  private final Peers peers;
  private final Scoring scoring;
  private final OpenFaults faults;

  /** The count of steps during a run. */
  private long count;

  FaultTests(
      Surroundings surroundings,
      References references,
      Peers peers,
      Scoring scoring,
      OpenFaults faults) {
    this.peers = peers;
    this.surroundings = surroundings;
    this.references = references;
    this.scoring = scoring;
    this.faults = faults;
  }

  /** Runs the tests that are due at this count of steps. */
  void run(List<CheckedSensor> all, long steps) {
    count = steps;
    testRecentSteps(all);
    if (count % SlowDrifts.INTERVAL_STEPS == LONG_BLOCK) {
      findSlowDrift(all);
    }
  }

  /**
   * Tests a quiet sensor in every other round, and one that has jumped as soon as that has lasted.
   */
  private void testRecentSteps(List<CheckedSensor> all) {
    boolean round = count % TEST_INTERVAL_STEPS == 0;
    boolean fullRound = count % (2 * TEST_INTERVAL_STEPS) == 0;
    List<Tested> tested = new ArrayList<>();
    for (CheckedSensor sensor : all) {
      Reference reference = sensor.reference;
      if (reference == null || sensor.episode() != null) {
        sensor.evidence = 0;
        sensor.suspicion = 0;
        continue;
      }
      if (count - sensor.jumpedAt >= LikelihoodRatio.MIN_ROWS
          && sensor.scales.isKnown()
          && sensor.hasJumped(reference)) {
        sensor.jumpedAt = count;
      }
      long sinceJump = count - sensor.jumpedAt + 1;
      boolean due = fullRound || (round && !sensor.isQuiet());
      if (due
          || sensor.isFarOut(reference)
          || (sinceJump <= FOLLOWED_STEPS && sinceJump % LikelihoodRatio.MIN_ROWS == 0)) {
        tested.add(new Tested(sensor, test(sensor, reference, fullRound)));
      }
    }
    if (tested.isEmpty()) {
      return;
    }
    peers.observe(all, count, round);
    tested.removeIf(one -> !review(one, round, all) || isOneOfMany(one.sensor));
    // The clearest first, since its neighbours' evidence may be no more than its echo.
    tested.sort(Comparator.comparingDouble(one -> -one.sensor.evidence));
    tested.forEach(one -> judge(one.sensor, all));
  }

  /** A network is often outside its ranges. That excuses a sensor only if others misfit as well. */
  private boolean isOneOfMany(CheckedSensor sensor) {
    return surroundings.isUpset(sensor.sensor) && peers.rival(sensor) > sensor.evidence / 2;
  }

  /** Keeps a sensor's suspicion up to date, and says whether it may have to fire. */
  private boolean review(Tested tested, boolean round, List<CheckedSensor> all) {
    CheckedSensor sensor = tested.sensor;
    double threshold = scoring.restingThreshold(all.size());
    FittedFault best = null;
    double score = SUSPICIOUS_SHARE;
    boolean plain = false;
    boolean back = false;
    for (Scoring.Weighed weighed : tested.findings) {
      double own = scoring.score(sensor, weighed) / threshold;
      if (own > SUSPICIOUS_SHARE && isRepair(sensor, weighed.finding(), own)) {
        return false;
      }
      back |= OpenFaults.isBack(sensor, weighed.finding());
      if (own > score) {
        best = weighed.finding();
        score = own;
        plain = weighed.plain();
      }
    }
    // On a restless network, much persists that is no fault.
    if (round && (!plain || !scoring.isCalm())) {
      sensor.suspicion *= SUSPICION_KEPT;
    } else if (round && best != null) {
      int sort = PastEvidence.sort(best);
      boolean same = PastEvidence.mayBeOne(sort, sensor.suspectedSort);
      sensor.suspicion = Math.min(1, (same ? 1 : 0.5) * sensor.suspicion + SUSPICION_GAIN * score);
      sensor.suspectedSort = sort;
    }
    return back
        || (best != null && score + sensor.suspicion > (sensor.fault == null ? 1 : RETURN_SHARE));
  }

  private List<Scoring.Weighed> test(CheckedSensor sensor, Reference reference, boolean delays) {
    SignatureSearch search = SignatureSearch.ofThread();
    Residuals rows = search.rows.ofSteps(sensor, reference, sensor.history.steps, LENGTH);
    if (!sensor.changed && !sensor.isSuspect() && References.hasStepsToLearn(sensor, count)) {
      References.learnScales(sensor, rows, count);
    }
    sensor.evidence = 0;
    if (sensor.readings < MIN_TESTED_READINGS
        || !sensor.scales.isKnown()
        || rows.size < 24
        || !rows.reaches(LikelihoodRatio.MIN_ROWS)) {
      return List.of();
    }
    if (count - sensor.jumpedAt + 1 == 2 * LikelihoodRatio.MIN_ROWS) {
      References.forgetUnnoticedFault(sensor, rows, 2 * LikelihoodRatio.MIN_ROWS, count);
    }
    sensor.past.add(rows, sensor.past.periods() == 0 ? LENGTH : 2 * TEST_INTERVAL_STEPS);
    List<Scoring.Weighed> findings = new ArrayList<>();
    for (FittedFault finding : search.search(0, NEWEST, delays)) {
      sensor.past.add(finding);
      sensor.evidence = Math.max(sensor.evidence, (float) finding.evidence());
      findings.add(Scoring.weigh(sensor, rows, finding));
    }
    return findings;
  }

  /** Tests a suspect again, without the neighbours that have just been found faulty. */
  private void judge(CheckedSensor sensor, List<CheckedSensor> all) {
    Reference reference = sensor.reference;
    if (reference == null
        || sensor.readings < Limits.WARM_UP_STEPS
        || sensor.sensor.inMaintenance()) {
      return;
    }
    List<Scoring.Weighed> findings = test(sensor, reference, true);
    Residuals rows = SignatureSearch.ofThread().rows;
    boolean changed = surroundings.mayHaveChanged(sensor.sensor);
    double resting = scoring.restingThreshold(all.size());
    double threshold = scoring.threshold(all.size());
    FittedFault best = null;
    double score = 0;
    for (Scoring.Weighed weighed : findings) {
      boolean doubtful = changed && weighed.finding().form().resemblesChange();
      double needed =
          OpenFaults.continues(sensor, weighed.finding())
              ? RETURN_SHARE * resting
              : threshold * (doubtful ? CHANGED_SHARE : 1);
      double fresh = scoring.score(sensor, weighed);
      double own = fresh + sensor.suspicion * resting;
      boolean fires =
          (fresh > SUSPICIOUS_SHARE * resting && own > needed)
              || OpenFaults.isBack(sensor, weighed.finding());
      if (fires
          && (best == null || own > score)
          && isRipe(sensor, rows, weighed.finding())
          && !isFrozen(rows, weighed.finding())) {
        best = weighed.finding();
        score = own;
      }
    }
    if (best == null) {
      return;
    }
    best = explanation(best, findings);
    if (sensor.past.wasDismissed(best)) {
      return;
    }
    if ((best.isAbrupt() || best.form() == Signature.Form.GAIN)
        && best.form().isLinear()
        && SlowDrifts.isUndoneBy(sensor, best, references, count)) {
      takeAsRepair(sensor, best, (long) SlowDrifts.testedBlocks(count) * LONG_BLOCK);
    } else {
      faults.open(sensor, best, rows, score / resting, count);
    }
  }

  /** The form that fits best names a fault, whichever of them made it fire. */
  private static FittedFault explanation(FittedFault fired, List<Scoring.Weighed> findings) {
    FittedFault best = fired;
    for (Scoring.Weighed weighed : findings) {
      FittedFault other = weighed.finding();
      boolean rival =
          other.form() != Signature.Form.SPIKES
              && other.form() != Signature.Form.NOISE
              && fired.form() != Signature.Form.SPIKES;
      if (rival && other.merit() > best.merit()) {
        best = other;
      }
    }
    return best;
  }

  /** A large jump fires at once. Anything else waits until its kind can be told. */
  private boolean isRipe(CheckedSensor sensor, Residuals rows, FittedFault finding) {
    // A burst of dust or silt starts with a jump too, but then dies away.
    boolean fades = Math.abs(rows.residual[rows.size - 1]) < 0.8 * Math.abs(finding.error());
    boolean usual =
        rows.explained < 0.5
            && Math.abs(finding.error()) < 2 * sensor.past.largest(finding.error());
    boolean large =
        !usual
            && !fades
            && Math.abs(finding.error()) >= LARGE_SDS * rows.sd
            && (finding.isAbrupt() || finding.z() > 10);
    if (sensor.changed) {
      // The change explains any error but a gross one that is newer than it.
      return large
          && count - finding.length() > sensor.changedAt
          && Math.abs(finding.error()) > SWAPPED_SDS * rows.sd;
    }
    if (usual && fades) {
      return false;
    }
    boolean settled =
        finding.isAbrupt() || rows.reference.fit().blocks() >= References.ENOUGH_BLOCKS;
    return large
        || (settled && finding.length() >= (finding.isAbrupt() ? 1 : 2) * TEST_INTERVAL_STEPS);
  }

  /** Readings that merely stopped moving are left to the check for stuck sensors. */
  private static boolean isFrozen(Residuals rows, FittedFault finding) {
    int start = rows.size - 1;
    while (start > 0 && rows.reading[start - 1] == rows.reading[start]) {
      start--;
    }
    boolean held = rows.size - start >= LikelihoodRatio.MIN_ROWS / (1 - 0.95 * rows.scales.ties);
    Reference.Fit fit = rows.reference.fit();
    boolean inside = rows.reading[start] > fit.low() && rows.reading[start] < fit.high();
    // That check excuses a sensor at its resting value, such as an inverter at 0.
    boolean rests = rows.reading[start] == fit.low() && rows.explained > 0.8 && finding.z() > 4;
    return held
        && !rests
        && (inside || !finding.isAbrupt())
        && finding.z() < 30
        && finding.form() != Signature.Form.CLIPPING;
  }

  /** Remembers a clear jump that has lasted, and takes one that undoes it as a repair. */
  private boolean isRepair(CheckedSensor sensor, FittedFault finding, double score) {
    if (finding.form() != Signature.Form.OFFSET || !finding.isStep()) {
      return false;
    }
    double size = finding.signature().size();
    long onset = count - finding.length();
    double standing = count - sensor.standsSince < LENGTH * LONG_BLOCK ? sensor.standingJump : 0;
    if (Math.abs(size + standing) < 0.4 * Math.abs(standing)) {
      takeAsRepair(sensor, finding, count - sensor.standsSince);
      return true;
    }
    if (finding.length() >= LENGTH / 2
        && score > 0.55
        && (Math.abs(size) > Math.abs(standing) / 2)) {
      sensor.standingJump = size;
      sensor.standsSince = onset;
    }
    return false;
  }

  /** What was learned in the wrong steps before the repair must go. */
  private void takeAsRepair(CheckedSensor sensor, FittedFault repair, long wrongSteps) {
    sensor.history.forgetBetween(wrongSteps, repair.length(), count);
    sensor.standingJump = 0;
    sensor.suspicion = 0;
    sensor.past.forgetLatest();
    references.invalidate(sensor);
  }

  private void findSlowDrift(List<CheckedSensor> all) {
    SlowDrifts.Drift drift = SlowDrifts.likeliest(all, references, count);
    if (drift == null || drift.score() <= scoring.threshold(all.size())) {
      return;
    }
    CheckedSensor sensor = drift.sensor();
    if (!surroundings.mayHaveChanged(sensor.sensor)
        && !surroundings.isUpset(sensor.sensor)
        && !sensor.sensor.inMaintenance()
        && !sensor.past.wasDismissed(drift.finding())) {
      Residuals rows =
          SignatureSearch.ofThread()
              .rows
              .ofBlocks(sensor, drift.reference(), drift.finding().length());
      faults.open(
          sensor,
          drift.finding(),
          rows,
          drift.score() / scoring.restingThreshold(all.size()),
          count);
      sensor.reference = drift.reference().inSteps(LONG_BLOCK);
    }
  }
}
