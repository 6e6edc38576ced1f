package io.lrss.network.topology;

import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.Series;
import io.lrss.network.state.Section;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A sensor's recent innovations, what its neighbours predict for them, and its usual range. */
final class MonitoredSensor {
  private static final int MAX_PREDICTORS = 8;

  /** Between fits. For so many steps after it has joined or changed, it is a quarter of that. */
  private static final int REFIT_INTERVAL_STEPS = 64;

  private static final int YOUNG_STEPS = 300;

  /** Between checks for an input that has turned faulty. */
  private static final int FLAG_INTERVAL_STEPS = 8;

  /** Left out of a fit, so that it does not learn a change before that is found. */
  private static final int HELD_BACK_STEPS = 32;

  private static final int MAX_SILENT_STEPS = 16;

  final Sensor sensor;
  final QuantizedHistory innovations = new QuantizedHistory();

  /** Always those of its present regression, from the innovations as they are. So not stored. */
  final QuantizedHistory predictions = new QuantizedHistory();

  InnovationFilter filter = new InnovationFilter();
  UsualRange range = new UsualRange();
  NeighbourRegression regression = NeighbourRegression.NONE;

  /** Whether it has left its neighbours in an open incident. Its regression then stands still. */
  boolean inIncident;

  /** Until this step, the graph is not asked for its neighbours, as it has yet to see a swap. */
  long keepsNeighboursTo;

  /** For the {@link SwapDetector}: its excess errors, its wait, and its likeliest partner. */
  double cusum;

  int waitedSteps;
  @Nullable MonitoredSensor partner;

  /** Of its latest test by the {@link DecouplingDetector}. The share is NaN if unknown. */
  double retainedShare = Double.NaN;

  double decouplingScore;

  /** What the log says of it at this step, which is not stored. */
  OwnFault fault = OwnFault.NONE;

  /** The first step at which it had its present neighbours. */
  private long settledAt;

  private boolean flagged;
  private String splitId = "";
  private String variable = "";

  /**
   * A sensor's open fault.
   *
   * @param recent whether it began so lately that the usual range knows nothing of it
   * @param garbles whether it explains why the sensor's changes are unlike its neighbours'
   */
  record OwnFault(boolean recent, boolean garbles) {
    static final OwnFault NONE = new OwnFault(false, false);
  }

  MonitoredSensor(Sensor sensor) {
    this.sensor = sensor;
  }

  String id() {
    return sensor.id();
  }

  /** What follows the site in an id such as {@code SITE/VARIABLE}, with the slash; else empty. */
  String variable() {
    if (!splitId.equals(id())) {
      splitId = id();
      variable = splitId.contains("/") ? splitId.substring(splitId.lastIndexOf('/')) : "";
    }
    return variable;
  }

  /** The rest of its id. */
  String site() {
    return id().substring(0, id().length() - variable().length());
  }

  /**
   * Its newest reading, or NaN. A sensor that has swapped or decoupled soon seems to have an offset
   * or a drift, so such a fault must not hide its readings.
   */
  double reading() {
    Series series = sensor.series();
    long step = series.newest();
    flagged = series.cause(step) == Series.Cause.FAULT;
    return flagged && !fault.garbles ? series.sent(step) : series.kept(step);
  }

  boolean isFlagged() {
    return flagged;
  }

  /** Forgets everything, as other sensors and incidents may still refer to it. */
  void leave() {
    innovations.clear();
    forgetRegression();
  }

  /** Records what its neighbours imply for this step, after a new fit if one is due. */
  void predict(long now, MonitoredSensors all) {
    boolean young = now - Math.max(settledAt, sensor.joinedAt()) < YOUNG_STEPS;
    long turn = now + sensor.index();
    boolean due =
        turn % (REFIT_INTERVAL_STEPS / (young ? 4 : 1)) == 0
            || (turn % FLAG_INTERVAL_STEPS == 0
                && regression.inputs().stream().anyMatch(MonitoredSensor::isFlagged));
    if (due && !inIncident) {
      refit(now < keepsNeighboursTo ? regression.inputs() : all.neighbours(this), now);
    }
    predictions.set(now, regression.predict(now));
  }

  /** A sensor with too few readings keeps the regression that it had. */
  private void refit(List<MonitoredSensor> neighbours, long now) {
    long from = firstStep(now);
    List<MonitoredSensor> inputs =
        neighbours.stream()
            .filter(other -> !other.flagged && other.isReliable(now))
            .limit(MAX_PREDICTORS)
            .toList();
    long heldBack = Math.min(HELD_BACK_STEPS, (now - from) / 4);
    NeighbourRegression fit = NeighbourRegression.fit(this, inputs, from, now - heldBack);
    if (fit != null) {
      regression = fit;
      predictAgain(now);
    }
  }

  /** After a change to its regression, or to its inputs' past. */
  void predictAgain(long now) {
    predictions.clear();
    for (long step = firstStep(now); step <= now; step++) {
      predictions.set(step, regression.predict(step));
    }
  }

  private long firstStep(long now) {
    return Math.max(settledAt, now + 1 - QuantizedHistory.STEPS);
  }

  /** Is fitted anew from a step on, and drops the evidence against it, unless in an incident. */
  void startAfresh(long from, long now, MonitoredSensors all) {
    settledAt = Math.max(settledAt, from);
    if (!inIncident) {
      forgetRegression();
      refit(all.neighbours(this), now);
    } else {
      predictAgain(now);
    }
  }

  private void forgetRegression() {
    regression = NeighbourRegression.NONE;
    predictions.clear();
    dropEvidence();
  }

  void dropEvidence() {
    cusum = 0;
    partner = null;
    retainedShare = Double.NaN;
    decouplingScore = 0;
  }

  /** Whether it is reporting, believed, and part of no incident. */
  boolean isReliable(long now) {
    for (long step = now; step > now - MAX_SILENT_STEPS && !inIncident; step--) {
      if (!Double.isNaN(innovations.at(step))) {
        return true;
      }
    }
    return false;
  }

  /** Whether it is one of these, or is predicted from one. */
  boolean isAdjacentTo(Collection<MonitoredSensor> others) {
    return others.contains(this) || regression.inputs().stream().anyMatch(others::contains);
  }

  void store(Section state, MonitoredSensors all) {
    settledAt = state.field("settledAt", settledAt);
    inIncident = state.field("inIncident", inIncident);
    keepsNeighboursTo = state.field("keepsNeighboursTo", keepsNeighboursTo);
    flagged = state.field("flagged", flagged);
    filter.store(state.section("filter"));
    range.store(state.section("range"));
    state.fill("innovations", innovations.units());
    Section search = state.section("search");
    cusum = search.field("cusum", cusum);
    waitedSteps = search.field("waitedSteps", waitedSteps);
    List<MonitoredSensor> found =
        all.references(search, "partner", partner == null ? List.of() : List.of(partner));
    partner = found.isEmpty() ? null : found.get(0);
    Section decoupling = state.section("decoupling");
    retainedShare = decoupling.field("retained", retainedShare);
    decouplingScore = decoupling.field("score", decouplingScore);
    regression = regression.store(state.section("regression"), all);
  }
}
