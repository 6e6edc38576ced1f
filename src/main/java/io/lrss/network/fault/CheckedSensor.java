package io.lrss.network.fault;

import static io.lrss.network.fault.TrustedHistory.NEWEST;

import io.lrss.network.incident.IncidentLog;
import io.lrss.network.sensor.PerSensor;
import io.lrss.network.sensor.Sensor;
import io.lrss.network.state.Section;
import org.jspecify.annotations.Nullable;

/** All that the fault detector remembers of one sensor. */
final class CheckedSensor {
  /** How much a neighbour of another variable counts, beside one of the same. */
  private static final double OTHER_VARIABLE = 0.3;

  /** The same at its own site, where sensors share a logger and tend to fail together. */
  private static final double OWN_SITE = 0.15;

  /** From this suspicion on, it learns nothing. */
  private static final double SUSPECT_FROM = 0.1;

  private static final double FAR_SDS = 20;

  /** An outage of up to so many steps does not cost a sensor its place as a neighbour. */
  private static final int MAX_SILENT_STEPS = 100;

  /** A sensor that showed no more evidence than this is quiet. */
  private static final double QUIET_EVIDENCE = 7;

  final Sensor sensor;
  final TrustedHistory history = new TrustedHistory();
  final ErrorScales scales = new ErrorScales();
  final PastEvidence past = new PastEvidence();

  @Nullable Reference reference;
  @Nullable Fault fault;

  /** How many readings it has had. */
  long readings;

  /** The count of steps up to which the scales have learned. */
  long learnedTo;

  /** The step at which it last jumped, which calls for tests out of turn. */
  long jumpedAt = Long.MIN_VALUE / 2;

  /** The most evidence in its latest test. */
  float evidence;

  /** A jump that stands with no incident, since it was too small or was accepted; else 0. */
  double standingJump;

  /** The count of steps before that jump. */
  long standsSince;

  /** The count of steps at which its last brief fault ended. */
  long passedAt = Long.MIN_VALUE / 2;

  /** What its recent scores add to the next, as a share of the threshold, and their sort. */
  double suspicion;

  int suspectedSort;

  boolean wasNegative;

  /** Whether a change of topology explains its readings at this step, and when that was found. */
  boolean changed;

  long changedAt;

  private String splitId = "";
  private String site = "";
  private String variable = "";

  CheckedSensor(Sensor sensor) {
    this.sensor = sensor;
  }

  /** What follows the last slash of an id such as {@code SITE/VARIABLE}; else empty. */
  String variable() {
    if (!splitId.equals(sensor.id())) {
      splitId = sensor.id();
      int slash = splitId.lastIndexOf('/');
      site = slash < 0 ? splitId : splitId.substring(0, slash);
      variable = slash < 0 ? "" : splitId.substring(slash + 1);
    }
    return variable;
  }

  /** How readily a technician would accept the other as a witness, from 0 to 1. */
  double kinship(CheckedSensor other) {
    return variable().equals(other.variable())
        ? 1
        : site.equals(other.site) ? OWN_SITE : OTHER_VARIABLE;
  }

  boolean isAtSiteOf(Sensor other) {
    return !variable().isEmpty() && other.id().startsWith(site + "/");
  }

  boolean dependsOn(CheckedSensor other) {
    return reference != null && reference.neighbours().contains(other);
  }

  /** Whether it is fit to be chosen as a neighbour now. */
  boolean canPredict() {
    return isWitness() && history.known(MAX_SILENT_STEPS) > 0;
  }

  /** Whether its history can be believed. */
  boolean isWitness() {
    return !changed && (fault == null || !fault.taints);
  }

  /** Whether it has scored high of late. Its learning then waits, so as not to learn a fault. */
  boolean isSuspect() {
    return suspicion > SUSPECT_FROM;
  }

  /** Whether nothing calls for an early test. Clipping gives no evidence at first, only ties. */
  boolean isQuiet() {
    int ties = 0;
    for (int t = NEWEST - 32; t < NEWEST; t++) {
      ties += history.steps[t] == history.steps[t + 1] ? 1 : 0;
    }
    return evidence <= QUIET_EVIDENCE
        && fault == null
        && !isSuspect()
        && ties <= 3 + 64 * scales.ties;
  }

  /** The stretch of wrong readings that it is in, if any. */
  @Nullable Episode episode() {
    return fault == null ? null : fault.episode;
  }

  /** Takes the reading of the step that makes the count, or NaN. */
  void add(double reading, long count) {
    readings += Double.isNaN(reading) ? 0 : 1;
    float value = history.relative(reading);
    Episode episode = episode();
    if (episode == null) {
      wasNegative |= reading < 0 && fault == null;
      history.add(value, count);
    } else {
      history.add(episode.add(value, count), count);
    }
    if (changed) {
      history.forgetLatestBlocks(2, count);
    }
  }

  /** Starts again from its latest steps, because it now behaves otherwise. */
  void forgetAllBut(long latest, long count) {
    history.keepLatest(latest, count);
    past.restart();
    suspicion = 0;
    reference = null;
  }

  /** Whether the newest step moved it much further than its neighbours' moves allow. Cheap. */
  boolean hasJumped(Reference model) {
    float[] own = history.steps;
    double change = Math.abs(own[NEWEST] - own[NEWEST - 1]);
    if (Double.isNaN(change)) {
      return Math.abs(own[NEWEST] - model.mean()) > 3 * model.sd();
    }
    if (change < 0.4 * model.sd()) {
      return false;
    }
    double activity = 0;
    for (int j = 0; j < model.neighbours().size(); j++) {
      float[] other = model.neighbours().get(j).history.steps;
      double move = Math.abs(other[NEWEST] - other[NEWEST - 1]) / model.sds()[j + 1];
      activity += Double.isNaN(move) ? 0 : move * model.sd() / model.neighbours().size();
    }
    return change
        > 5
            * (scales.step.base()
                + scales.step.slope() * activity
                + Residuals.stepFloor(scales, model.sd()));
  }

  /** Whether its latest readings lie so far out that a fault may be over before the next test. */
  boolean isFarOut(Reference model) {
    boolean far = true;
    for (int t = NEWEST; far && t > NEWEST - LikelihoodRatio.MIN_ROWS; t--) {
      far = Math.abs(history.steps[t] - model.mean()) > FAR_SDS * Math.max(model.sd(), scales.sd);
    }
    return far;
  }

  /** A value in the sensor's own terms, not below 0 if no trusted reading has been. */
  double absolute(double value) {
    return wasNegative ? history.origin + value : Math.max(0, history.origin + value);
  }

  void store(Section state, PerSensor<CheckedSensor> all, IncidentLog log) {
    history.store(state);
    scales.store(state.section("scales"));
    past.store(state.section("past"));
    reference =
        state.optional(
            "reference", reference, () -> Reference.BLANK, (one, own) -> one.store(own, all));
    fault = state.optional("fault", fault, Fault::new, (one, own) -> one.store(own, log));
    readings = state.field("readings", readings);
    learnedTo = state.field("learnedTo", learnedTo);
    jumpedAt = state.field("jumpedAt", jumpedAt);
    passedAt = state.field("passedAt", passedAt);
    standsSince = state.field("standsSince", standsSince);
    suspicion = state.field("suspicion", suspicion);
    suspectedSort = state.field("suspectedSort", suspectedSort);
    evidence = state.field("evidence", evidence);
    standingJump = state.field("standingJump", standingJump);
    changedAt = state.field("changedAt", changedAt);
    wasNegative = state.field("wasNegative", wasNegative);
  }
}
