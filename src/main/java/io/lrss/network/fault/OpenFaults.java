package io.lrss.network.fault;

import static io.lrss.network.fault.TrustedHistory.LENGTH;
import static io.lrss.network.fault.TrustedHistory.LONG_BLOCK;
import static io.lrss.network.fault.TrustedHistory.NEWEST;

import io.lrss.network.Alert;
import io.lrss.network.Alert.Outcome;
import io.lrss.network.fault.Signature.Form;
import io.lrss.network.incident.IncidentLog;
import io.lrss.network.incident.OpenIncident;
import io.lrss.network.incident.OpenIncident.Report;
import io.lrss.network.sensor.SlidingWindow;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The life of a fault: its firing, its episodes and pauses, and each way in which it can end. */
final class OpenFaults {
  private static final int REVISION_INTERVAL_STEPS = 16;

  /** A fault that may come back is awaited for a little over a day, within these many steps. */
  private static final int MIN_WAIT_STEPS = 96;

  private static final int MAX_WAIT_STEPS = 1900;

  /** One that has come back is awaited for this many times its longest pause. */
  private static final double WAIT_PAUSES = 1.7;

  /** A fault within so many steps of a brief one is taken to come and go. */
  private static final double RECURRENCE_STEPS = 1500;

  /** From this score on, a fault is taken as no false alarm, so it does not count as one. */
  private static final double SURE_SCORE = 1.8;

  /** What a late sensor can look like until its signal has turned. */
  private static final Set<Alert.Kind> LIKE_DELAY =
      Set.of(Alert.Kind.DELAY, Alert.Kind.DRIFT, Alert.Kind.GAIN);

  /** A standard deviation over the mean size of a heavy-tailed error. */
  private static final double SD_PER_MEAN_SIZE = 1.4;

  private final SlidingWindow window;
  private final IncidentLog log;
  private final References references;
  private final @Nullable Duration acceptAfter;

  OpenFaults(
      SlidingWindow window,
      IncidentLog log,
      References references,
      @Nullable Duration acceptAfter) {
    this.window = window;
    this.log = log;
    this.references = references;
    this.acceptAfter = acceptAfter;
  }

  /** Whether a finding would go on with the sensor's waiting incident, and not open another. */
  static boolean continues(CheckedSensor sensor, FittedFault finding) {
    Fault fault = sensor.fault;
    return fault != null && Math.abs(finding.error()) < 5 * fault.error;
  }

  /** Whether it is plainly the waiting fault again. That needs no score. */
  static boolean isBack(CheckedSensor sensor, FittedFault finding) {
    Fault fault = sensor.fault;
    return fault != null
        && continues(sensor, finding)
        && PastEvidence.broadSort(finding) == fault.sort
        && Math.abs(finding.error()) > fault.error / 2
        && finding.z() > 3;
  }

  /** Opens a fault, or goes on with the waiting one. The rows are those of the finding. */
  void open(CheckedSensor sensor, FittedFault finding, Residuals rows, double score, long count) {
    long onset = count - (long) finding.length() * (rows.blocks ? LONG_BLOCK : 1);
    Fault fault = sensor.fault;
    if (fault != null && continues(sensor, finding)) {
      fault.longestPause = Math.max(fault.longestPause, onset - fault.rightSince);
    } else {
      if (fault != null) {
        resolve(sensor, fault, fault.episode == null ? Outcome.RECOVERED : Outcome.UNCERTAIN);
      }
      fault = new Fault();
      fault.onset = onset;
      fault.longestPause =
          onset - sensor.passedAt < RECURRENCE_STEPS ? Math.max(0, onset - sensor.passedAt) : 0;
      Alert.Kind kind = FaultReports.kind(finding, rows, FaultReports.isGradual(finding, rows));
      Alert.Affected affected =
          FaultReports.affected(sensor, kind, finding, rows, score, window.stepSeconds());
      Report report =
          new Report(
              kind,
              timeAfter(onset, count),
              score,
              List.of(affected),
              kind == Alert.Kind.SPIKES,
              false);
      fault.incident = fire(sensor, report);
      sensor.fault = fault;
    }
    fault.note(finding);
    sensor.past.forgetLatest();
    sensor.suspicion = 0;
    if (finding.form() == Form.SPIKES) {
      await(fault, count, count, true);
      return;
    }
    sensor.standingJump = sensor.standsSince >= onset - 4 ? 0 : sensor.standingJump;
    fault.episodes++;
    fault.episode = new Episode(sensor.history, finding, onset, count);
    fault.episode.slow = rows.blocks;
    fault.episode.confirmation.sure = score >= SURE_SCORE;
    sensor.history.forgetLatest(count - onset, count);
    setIntermittent(fault, fault.episodes > 1);
  }

  /** The sensors of a site share a clock, so they also share the incident when it is wrong. */
  private OpenIncident fire(CheckedSensor sensor, Report report) {
    for (OpenIncident open : log.open()) {
      if (open.kind() == Alert.Kind.DELAY
          && LIKE_DELAY.contains(report.kind())
          && sensor.isAtSiteOf(open.members().get(0))) {
        log.setMembers(
            open, Stream.concat(open.members().stream(), Stream.of(sensor.sensor)).toList());
        return open;
      }
    }
    if (report.score() < SURE_SCORE) {
      log.faultBudget().countIncident();
    }
    return log.fire(report, List.of(sensor.sensor), FaultReports.firing(report));
  }

  /** Takes the newest step of a sensor that has a fault. */
  void follow(CheckedSensor sensor, Fault fault, long count) {
    Episode episode = fault.episode;
    Reference reference = sensor.reference;
    if (fault.incident == null || !fault.incident.isOpen()) {
      // A person has closed it for another sensor that shared it.
      takeAsNormal(sensor, fault, count);
    } else if (acceptAfter != null
        && lasted(
            episode == null || fault.episodes > 1 ? fault.onset : episode.steadySince,
            episode == null ? fault.rightSince : count,
            acceptAfter)) {
      resolve(sensor, fault, Outcome.ACCEPTED);
      takeAsNormal(sensor, fault, count);
    } else if (episode == null) {
      if (count >= fault.resolvesAt) {
        resolve(sensor, fault, Outcome.RECOVERED);
      }
    } else if (reference != null && !Float.isNaN(episode.readings[NEWEST])) {
      follow(sensor, fault, episode, reference, count);
    } else if (episode.confirmation.lapses()) {
      resolve(sensor, fault, Outcome.UNCERTAIN);
    }
  }

  private boolean lasted(long from, long to, Duration time) {
    return (to - from) * window.stepSeconds() >= time.toMillis() / 1000.0;
  }

  private void follow(
      CheckedSensor sensor, Fault fault, Episode episode, Reference reference, long count) {
    SignatureSearch search = SignatureSearch.ofThread();
    boolean revise = count % REVISION_INTERVAL_STEPS == 0;
    int needed = episode.signature.form() == Form.DELAY ? 48 : 24;
    Residuals rows =
        search.rows.ofSteps(
            sensor,
            reference,
            episode.readings,
            !revise ? needed : count - episode.onset <= Episode.YOUNG_STEPS ? LENGTH : 96);
    if (!rows.reaches(1)) {
      return;
    }
    if (episode.hasWorsened(rows, count)) {
      double error =
          LikelihoodRatio.mean(rows.residual, rows.size - LikelihoodRatio.MIN_ROWS, rows.size);
      double z = Math.abs(error) / rows.scale[rows.size - 1];
      int onset = rows.at[rows.size - LikelihoodRatio.MIN_ROWS];
      resolve(
          sensor,
          fault,
          Outcome.UNCERTAIN,
          sensor.sensor.id() + " now has a worse fault, which hides this one");
      open(
          sensor,
          new FittedFault(
              new Signature(Form.ERRATIC, error, 0),
              onset,
              error,
              z,
              0,
              0,
              LikelihoodRatio.surprise(z)),
          rows,
          LikelihoodRatio.surprise(z),
          count);
      Episode worse = sensor.episode();
      if (worse != null) {
        System.arraycopy(episode.readings, 0, worse.readings, 0, LENGTH);
        worse.onset = episode.onset;
      }
    } else if (episode.weigh(rows, count)) {
      recover(sensor, fault, episode, rows, count);
    } else if (episode.wasBurst(rows)) {
      fault.until = timeAfter(count - 1, count);
      resolve(sensor, fault, Outcome.RECOVERED);
      sensor.past.addBurst(episode.peak());
    } else if (revise && episode.canBeFitted()) {
      revise(sensor, fault, episode, search, count);
    }
  }

  private void revise(
      CheckedSensor sensor, Fault fault, Episode episode, SignatureSearch search, long count) {
    boolean young = count - episode.onset <= Episode.YOUNG_STEPS;
    int onset = young ? (int) (LENGTH - (count - episode.onset)) : 0;
    FittedFault best =
        episode.revise(
            search.search(onset - 2, young ? onset + 2 : 0, true), search.rows.sd, count);
    episode.reviewCorrection(search.rows, count);
    OpenIncident incident = fault.incident;
    if (best != null && incident != null && incident.members().size() == 1) {
      Report report = incident.report();
      fault.note(best);
      Alert.Kind kind =
          FaultReports.kind(
              best,
              search.rows,
              episode.slow
                  || (!young && episode.firstJump == 0 && report.kind() != Alert.Kind.OFFSET));
      // Once its onset is out of sight, a line through the readings cannot tell a drift from a
      // step.
      kind = kind == Alert.Kind.DRIFT && episode.firstJump != 0 ? Alert.Kind.OFFSET : kind;
      Alert.Affected affected =
          FaultReports.affected(
              sensor, kind, best, search.rows, report.score(), window.stepSeconds());
      if ((fault.episodes == 1 && report.kind() != Alert.Kind.SPIKES) || kind == report.kind()) {
        log.update(
            incident,
            new Report(
                kind,
                report.since(),
                report.score(),
                List.of(affected),
                report.intermittent(),
                false));
      }
    }
    List<CheckedSensor> neighbours = search.rows.reference.neighbours();
    boolean kin = !neighbours.isEmpty() && sensor.kinship(neighbours.get(0)) == 1;
    if (episode.confirmation.isUncertain(
        episode, search.rows, kin, count - episode.onset, window.stepSeconds())) {
      giveUp(sensor, fault, episode, count);
    }
  }

  /** Ends a fault as uncertain, and learns the sensor anew. */
  void giveUp(CheckedSensor sensor, Fault fault, Episode episode, long count) {
    resolve(sensor, fault, Outcome.UNCERTAIN);
    trust(sensor, episode, count);
  }

  /** Ends a fault that has turned out to be a change of topology. The reference still holds. */
  void withdraw(CheckedSensor sensor, Fault fault, long count) {
    Episode episode = fault.episode;
    resolve(
        sensor, fault, Outcome.UNCERTAIN, sensor.sensor.id() + " is part of a change of topology");
    if (episode != null) {
      sensor.history.restoreLatest(episode.readings, count - episode.onset, count);
    }
  }

  private void recover(
      CheckedSensor sensor, Fault fault, Episode episode, Residuals rows, long count) {
    fault.episode = null;
    long right = count - episode.rightSince;
    long wrong = episode.rightSince - episode.onset;
    if (episode.undone && wrong > 4 * LENGTH && Math.abs(episode.remainder) > 2 * rows.levelScale) {
      // The relation has moved meanwhile, and the repair shows by how much.
      sensor.history.origin += episode.remainder;
      TrustedHistory.shift(episode.readings, -episode.remainder);
    }
    // What a correction got wrong would make the repair look like a jump.
    Arrays.fill(sensor.history.steps, (int) Math.max(0, LENGTH - right - wrong), LENGTH, Float.NaN);
    sensor.history.restoreLatest(episode.readings, right, count);
    boolean exact =
        episode.undone
            && Math.abs(episode.remainder - episode.error + episode.firstJump)
                < 0.25 * Math.abs(episode.firstJump);
    sensor.standingJump = !exact && wrong > 48 ? episode.firstJump : 0;
    sensor.standsSince = episode.onset;
    if (wrong > 4 * LENGTH) {
      sensor.past.restart();
    }
    fault.brief = wrong < waitSteps();
    boolean repaired =
        episode.undone && episode.firstJump != 0 && fault.episodes == 1 && wrong >= 16;
    boolean recurs = fault.episodes > 1 || fault.longestPause > 0;
    boolean mayReturn = recurs ? wrong < 2L * waitSteps() : fault.brief && !repaired;
    await(fault, episode.rightSince, count, mayReturn);
    if (!mayReturn) {
      resolve(sensor, fault, Outcome.RECOVERED);
    }
  }

  private void await(Fault fault, long rightSince, long count, boolean mayReturn) {
    fault.rightSince = rightSince;
    fault.until = timeAfter(rightSince, count);
    fault.resolvesAt =
        rightSince
            + (long)
                Math.max(waitSteps(), Math.min(MAX_WAIT_STEPS, WAIT_PAUSES * fault.longestPause));
    // This is also what has the readings meanwhile flagged as good.
    setIntermittent(fault, mayReturn || fault.episodes > 1);
  }

  private int waitSteps() {
    double day = 1.25 * 86_400 / window.stepSeconds();
    return (int) Math.max(MIN_WAIT_STEPS, day <= MAX_WAIT_STEPS ? day : 0);
  }

  private void setIntermittent(Fault fault, boolean intermittent) {
    OpenIncident incident = fault.incident;
    if (incident != null) {
      Report report = incident.report();
      log.update(
          incident,
          new Report(
              report.kind(),
              report.since(),
              report.score(),
              report.sensors(),
              intermittent,
              false));
    }
  }

  private void resolve(CheckedSensor sensor, Fault fault, Outcome outcome) {
    resolve(sensor, fault, outcome, FaultReports.resolved(sensor.sensor.id(), outcome));
  }

  private void resolve(CheckedSensor sensor, Fault fault, Outcome outcome, String summary) {
    sensor.fault = null;
    setIntermittent(fault, fault.episodes != 1);
    if (outcome == Outcome.RECOVERED && fault.brief) {
      sensor.passedAt = fault.rightSince;
    }
    OpenIncident incident = fault.incident;
    if (incident != null && incident.members().size() > 1) {
      log.setMembers(
          incident, incident.members().stream().filter(other -> other != sensor.sensor).toList());
    } else if (incident != null) {
      log.resolve(incident, outcome, outcome == Outcome.RECOVERED ? fault.until : null, summary);
    }
  }

  /** Trusts the readings of a fault that has ended without a repair, and lets it not fire again. */
  void takeAsNormal(CheckedSensor sensor, Fault fault, long count) {
    sensor.fault = null;
    Episode episode = fault.episode;
    if (episode == null || fault.episodes > 1 || count - episode.onset < waitSteps()) {
      sensor.past.dismiss(fault.sort, fault.error);
    }
    if (episode != null && !episode.canBeFitted()) {
      // It has passed, and the reference still holds.
      sensor.history.restoreLatest(episode.readings, count - episode.onset, count);
    } else if (episode != null) {
      trust(sensor, episode, count);
    }
  }

  /** The sensor is learned anew from the episode's readings, and a jump back is then no fault. */
  private void trust(CheckedSensor sensor, Episode episode, long count) {
    long latest = Math.min(LENGTH, count - episode.onset);
    sensor.history.restoreLatest(episode.readings, latest, count);
    references.learnAnew(sensor, latest, count);
    sensor.standingJump = episode.signature.form().shiftsLevel() ? episode.error : 0;
    sensor.standsSince = episode.onset;
  }

  /** Marks the newest reading if it is wrong, and says what it should have been. */
  void mark(CheckedSensor sensor, Fault fault, long count) {
    Episode episode = fault.episode;
    Reference reference = sensor.reference;
    if (episode != null) {
      sensor.sensor.markFaulty();
    }
    if (reference == null) {
      return;
    }
    Residuals rows =
        SignatureSearch.ofThread()
            .rows
            .ofSteps(
                sensor, reference, episode == null ? sensor.history.steps : episode.readings, 12);
    boolean read = rows.reaches(1);
    double scale = read ? rows.scale[rows.size - 1] : rows.levelScale;
    double expected = rows.predictionAt[NEWEST];
    if (episode == null
        && (!read || 2 * rows.neighbours().size() < reference.neighbours().size())) {
      // A step that cannot be checked does not show that the fault has stayed away.
      fault.resolvesAt += count - fault.rightSince < 2 * MAX_WAIT_STEPS ? 1 : 0;
    }
    if (episode == null
        && read
        && Math.abs(rows.residual[rows.size - 1]) > Math.max(4 * scale, fault.error / 3)) {
      sensor.sensor.markFaulty();
    }
    if (episode != null && episode.signature.form() == Form.NOISE && rows.size > 0) {
      // Noise leaves the sensor's own level worth knowing.
      expected += LikelihoodRatio.mean(rows.residual, 0, rows.size);
    }
    if (!Double.isNaN(expected)) {
      double stale =
          episode == null || episode.isCorrected() ? 1 : Math.sqrt(episode.staleness(count));
      sensor.sensor.expect(sensor.absolute(expected), SD_PER_MEAN_SIZE * stale * scale);
    }
  }

  /** The time of the step that followed a count. Beyond the window, holes make it late. */
  private Instant timeAfter(long earlier, long count) {
    long step = window.end() - Math.max(1, count - earlier);
    long known = Math.max(step, window.first());
    return window.time(known).minusMillis(Math.round(1000 * window.stepSeconds() * (known - step)));
  }
}
