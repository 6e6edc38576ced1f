package io.lrss.network.fault;

import static io.lrss.network.fault.TrustedHistory.LENGTH;
import static io.lrss.network.fault.TrustedHistory.LONG_BLOCK;
import static io.lrss.network.fault.TrustedHistory.NEWEST;

import io.lrss.network.Alert;
import io.lrss.network.Limits;
import io.lrss.network.incident.IncidentLog;
import io.lrss.network.neighbours.Neighbourhoods;
import io.lrss.network.sensor.PerSensor;
import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SensorTable;
import io.lrss.network.state.Section;
import io.lrss.network.topology.TopologyChangeDetector;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds one network's faulty sensors, with one model for every kind of fault.
 *
 * <p>Each sensor has a {@link Reference}, fitted to its {@link TrustedHistory}, which gives the
 * {@link Residuals} of its latest steps. Each {@link Signature} is fitted to those, and weighed by
 * a {@link LikelihoodRatio}. {@link Scoring} sets that beside what chance gives on this network.
 * From its onset, a fault's readings are not trusted, and {@link OpenFaults} follows it to its end.
 */
public final class FaultDetector {
  private static final long BYTES_PER_SENSOR = 2500;
  private static final int TEST_INTERVAL_STEPS = 16;

  /** Tests start earlier than faults may fire, in order to learn what chance gives. */
  private static final int MIN_TESTED_READINGS = 150;

  /** A longer hole counts as this many steps. */
  private static final int MAX_HOLE_STEPS = 8;

  /** Of the threshold, what a fault needs to come back, and to fire beside a change of topology. */
  private static final double RETURN_SHARE = 0.6;

  private static final double CHANGED_SHARE = 2.5;

  /** A score of this share of the threshold raises a suspicion, by that share of itself. */
  private static final double SUSPICIOUS_SHARE = 0.4;

  private static final double SUSPICION_GAIN = 0.15;

  /** What a round without such a score keeps of the suspicion. */
  private static final double SUSPICION_KEPT = 0.95;

  /** A jump of so many sds fires before its kind can be told. */
  private static final double LARGE_SDS = 1.5;

  private record Tested(CheckedSensor sensor, List<Scoring.Weighed> findings) {}

  private final SensorTable table;
  private final IncidentLog log;
  private final Surroundings surroundings;
  private final PerSensor<CheckedSensor> sensors;
  private final References references;
  private final Scoring scoring;
  private final OpenFaults faults;

  /** The steps so far. */
  private long count;

  /** Whether the state came from a release whose references cannot be kept. */
  private boolean upgraded;

  /**
   * A detector that has seen nothing.
   *
   * @param acceptAfter for how long a fault is steady before it is taken as normal; null for never
   */
  public FaultDetector(
      SensorTable table,
      IncidentLog log,
      Neighbourhoods neighbours,
      TopologyChangeDetector topology,
      @Nullable Duration acceptAfter) {
    this(table, log, new GraphSurroundings(table, neighbours, topology), acceptAfter);
  }

  FaultDetector(
      SensorTable table,
      IncidentLog log,
      Surroundings surroundings,
      @Nullable Duration acceptAfter) {
    this.table = table;
    this.log = log;
    this.surroundings = surroundings;
    sensors = new PerSensor<>(table, CheckedSensor::new, this::retire);
    references = new References(table, sensors, surroundings);
    scoring = new Scoring(log.faultBudget());
    faults = new OpenFaults(table.window(), log, references, acceptAfter);
    table.on(SensorTable.Event.RESTART, this::restart);
    table.on(SensorTable.Event.ACCEPT, this::accept);
    table.on(SensorTable.Event.DISMISS, this::dismiss);
  }

  private void retire(CheckedSensor sensor) {
    references.invalidate(sensor);
  }

  private void restart(Sensor sensor) {
    Fault fault = sensors.of(sensor).fault;
    if (fault != null && fault.incident != null) {
      log.resolve(fault.incident, Alert.Outcome.UNCERTAIN, null, sensor.id() + " is learned anew");
    }
    references.invalidate(sensors.of(sensor));
    sensors.discard(sensor);
  }

  /** Nothing says that its readings so far are those that it will have from now on. */
  private void accept(Sensor sensor) {
    CheckedSensor checked = sensors.of(sensor);
    Fault fault = checked.fault;
    if (fault != null && (fault.episode == null || fault.episodes > 1)) {
      checked.past.dismiss(fault.sort, fault.error);
    }
    checked.fault = null;
    checked.standingJump = 0;
    references.learnAnew(checked, 0, count);
  }

  private void dismiss(Sensor sensor) {
    CheckedSensor checked = sensors.of(sensor);
    if (checked.fault != null) {
      faults.takeAsNormal(checked, checked.fault, count);
    }
  }

  /**
   * Looks for faults in the newest step, before it is solved, and marks the wrong readings.
   *
   * @param skipped the steps of the hole before it, if any
   */
  public void observe(long skipped) {
    if (upgraded) {
      takeOver();
    }
    for (long step = 0; step < Math.min(skipped, MAX_HOLE_STEPS); step++) {
      advance(false);
    }
    advance(true);
    for (CheckedSensor sensor : sensors.all()) {
      // One that never moves, or whose level says nothing, has only the other checks.
      sensor.sensor.setChecked(
          sensor.readings >= Limits.WARM_UP_STEPS
              ? sensor.reference != null || sensor.history.known(LENGTH) == LENGTH
              : !sensor.sensor.isComparable());
      if (sensor.fault != null && !sensor.sensor.inMaintenance()) {
        faults.mark(sensor, sensor.fault, count);
      }
    }
  }

  /** Starts from what an earlier release has left, so that no sensor needs a new warm-up. */
  private void takeOver() {
    upgraded = false;
    boolean hasBlocks = count > 0;
    count = hasBlocks ? count : table.window().newest();
    sensors.all().forEach(sensor -> ReleasedFaults.resume(sensor, count, !hasBlocks));
    references.fitAll(count, hasBlocks);
    sensors.all().forEach(this::learnFirstScales);
  }

  private void learnFirstScales(CheckedSensor sensor) {
    Episode episode = sensor.episode();
    Reference reference = sensor.reference;
    for (int pass = 0; pass < 2 && reference != null; pass++) {
      float[] readings = episode == null ? sensor.history.steps : episode.readings;
      sensor.scales.learnChanges(
          SignatureSearch.ofThread().rows.ofSteps(sensor, reference, readings, LENGTH));
    }
  }

  private void advance(boolean hasReadings) {
    count++;
    log.faultBudget().onStep();
    List<CheckedSensor> all = sensors.all();
    for (CheckedSensor sensor : all) {
      sensor.changed = surroundings.isSwapped(sensor.sensor);
      sensor.add(hasReadings ? sensor.sensor.comparableReading() : Double.NaN, count);
    }
    for (CheckedSensor sensor : all) {
      if (sensor.fault != null) {
        faults.follow(sensor, sensor.fault, count);
      }
    }
    references.refit(count);
    if (count % PastEvidence.PERIOD_STEPS == 0) {
      all.stream()
          .filter(sensor -> !sensor.isSuspect())
          .forEach(
              sensor ->
                  sensor.past.closePeriod(
                      sensor.fault == null
                          && sensor.reference != null
                          && !sensor.changed
                          && sensor.readings > MIN_TESTED_READINGS + 32));
    }
    test(all);
    if (count % SlowDrifts.INTERVAL_STEPS == LONG_BLOCK) {
      findSlowDrift(all);
    }
  }

  /** Tests every sensor now and then, and one that has jumped as soon as the jump has lasted. */
  private void test(List<CheckedSensor> all) {
    boolean round = count % TEST_INTERVAL_STEPS == 0;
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
      if (round
          || sinceJump == LikelihoodRatio.MIN_ROWS
          || sinceJump == 2 * LikelihoodRatio.MIN_ROWS
          || sinceJump == TEST_INTERVAL_STEPS) {
        tested.add(
            new Tested(
                sensor, test(sensor, reference, round && count / TEST_INTERVAL_STEPS % 2 == 0)));
      }
    }
    if (tested.isEmpty()) {
      return;
    }
    scoring.observe(all, round);
    tested.removeIf(one -> !review(one, round, all));
    // The clearest first, since its neighbours' evidence may be no more than its echo.
    tested.sort(Comparator.comparingDouble(one -> -one.sensor.evidence));
    tested.forEach(one -> judge(one.sensor, all));
  }

  /** Keeps a sensor's suspicion up to date, and says whether it may have to fire. */
  private boolean review(Tested tested, boolean round, List<CheckedSensor> all) {
    CheckedSensor sensor = tested.sensor;
    double threshold = scoring.restingThreshold(all.size());
    Finding best = null;
    double score = SUSPICIOUS_SHARE;
    boolean plain = false;
    boolean back = false;
    for (Scoring.Weighed weighed : tested.findings) {
      double own = scoring.score(sensor, weighed, SUSPICIOUS_SHARE * threshold, all) / threshold;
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
      boolean same = sort == sensor.suspectedSort || Math.max(sort, sensor.suspectedSort) == 2;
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
    sensor.past.add(rows, sensor.past.periods() == 0 ? LENGTH : TEST_INTERVAL_STEPS);
    List<Scoring.Weighed> findings = new ArrayList<>();
    for (Finding finding : search.search(0, NEWEST, delays)) {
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
    double opens =
        scoring.threshold(all.size()) * (surroundings.isChanged(sensor.sensor) ? CHANGED_SHARE : 1);
    double returns = RETURN_SHARE * scoring.restingThreshold(all.size());
    Finding best = null;
    double score = 0;
    for (Scoring.Weighed weighed : findings) {
      double needed = OpenFaults.continues(sensor, weighed.finding()) ? returns : opens;
      double least = SUSPICIOUS_SHARE * scoring.restingThreshold(all.size());
      double fresh = scoring.score(sensor, weighed, least, all);
      double own = fresh + sensor.suspicion * scoring.restingThreshold(all.size());
      boolean fires =
          (fresh > least && own > needed) || OpenFaults.isBack(sensor, weighed.finding());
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
      test(sensor, reference, false);
      faults.open(sensor, best, rows, score / scoring.restingThreshold(all.size()), count);
    }
  }

  /** The form that fits best names a fault, whichever of them made it fire. */
  private static Finding explanation(Finding fired, List<Scoring.Weighed> findings) {
    Finding best = fired;
    for (Scoring.Weighed weighed : findings) {
      Finding other = weighed.finding();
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
  private static boolean isRipe(CheckedSensor sensor, Residuals rows, Finding finding) {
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
    boolean settled =
        finding.isAbrupt() || rows.reference.fit().blocks() >= References.ENOUGH_BLOCKS;
    return large
        || (settled && finding.length() >= (finding.isAbrupt() ? 1 : 2) * TEST_INTERVAL_STEPS);
  }

  /** Readings that merely stopped moving are left to the check for stuck sensors. */
  private static boolean isFrozen(Residuals rows, Finding finding) {
    int start = rows.size - 1;
    while (start > 0 && rows.reading[start - 1] == rows.reading[start]) {
      start--;
    }
    boolean held = rows.size - start >= LikelihoodRatio.MIN_ROWS / (1 - 0.95 * rows.scales.ties);
    Reference.Fit fit = rows.reference.fit();
    boolean inside = rows.reading[start] > fit.low() && rows.reading[start] < fit.high();
    return held
        && (inside || !finding.isAbrupt())
        && finding.z() < 30
        && finding.form() != Signature.Form.CLIPPING;
  }

  /** Remembers a clear jump that has lasted, and takes one that undoes it as a repair. */
  private boolean isRepair(CheckedSensor sensor, Finding finding, double score) {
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
  private void takeAsRepair(CheckedSensor sensor, Finding repair, long wrongSteps) {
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
    if (!surroundings.isChanged(sensor.sensor)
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

  /**
   * Takes word that a change of topology explains a sensor's latest steps.
   *
   * @param accepted whether that change is the new normal, rather than just found
   */
  public void onChange(Sensor changed, long steps, boolean accepted) {
    CheckedSensor sensor = sensors.of(changed);
    if (sensor.episode() != null) {
      return;
    }
    if (accepted) {
      // Its readings mean what they did, so it stays a witness of faults that are open.
      sensor.forgetAllBut(Math.min(steps, count), count);
    } else if (surroundings.isSwapped(changed)) {
      sensor.history.forgetLatestBlocks(Math.min(steps, count), count);
    }
    sensor.past.forgetLatest();
  }

  /** About how much memory it holds. */
  public long approximateBytes() {
    return BYTES_PER_SENSOR * table.joined().size();
  }

  /** Saves or loads it, after the table and the log. */
  public void store(Section state) {
    upgraded = state.field("upgraded", upgraded || state.isLoading());
    count = state.field("count", count);
    state.bytes("format2", null, in -> count = ReleasedFaults.read(in, table, log, sensors));
    scoring.store(state);
    sensors.store(state, (sensor, own) -> sensor.store(own, sensors, log));
  }
}
