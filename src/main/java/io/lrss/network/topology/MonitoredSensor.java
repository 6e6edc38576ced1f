package io.lrss.network.topology;

import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.Series;
import io.lrss.network.state.Section;
import io.lrss.network.topology.DetectorConstants.Regression;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A sensor's recent innovations, its usual neighbours, and what they predict for it. */
final class MonitoredSensor {
  final Sensor sensor;
  InnovationFilter filter = new InnovationFilter();
  final QuantizedHistory innovations = new QuantizedHistory(Regression.HISTORY_STEPS);
  final QuantizedHistory predictions = new QuantizedHistory(Regression.HISTORY_STEPS);
  final PairResidual residual = new PairResidual();
  final SwapSearch search = new SwapSearch();
  final DecouplingScore decoupling = new DecouplingScore();
  SwapLikelihoodRatio.@Nullable Distinctness distinctness;

  private Neighbours reference = new Neighbours();

  /** The first step at which it had its present neighbours. */
  private long settledAt;

  private boolean inIncident;
  private @Nullable NeighbourRegression regression;

  MonitoredSensor(Sensor sensor) {
    this.sensor = sensor;
  }

  String id() {
    return sensor.id();
  }

  int index() {
    return sensor.index();
  }

  /**
   * NaN where it is missing, stuck, a spike or faulty. But a swapped sensor looks faulty for as
   * long as the swap lasts, and its undoing must still be seen.
   */
  double reading(boolean swapped) {
    Series series = sensor.series();
    long step = series.newest();
    return swapped && series.cause(step) == Series.Cause.FAULT
        ? series.sent(step)
        : series.kept(step);
  }

  /** Forgets everything, as other sensors and incidents may still refer to it. */
  void leave() {
    innovations.clear();
    forgetRegression();
    reference = new Neighbours();
  }

  /** Whether it already had a fault so many steps ago, or at the start of a shorter window. */
  boolean wasFaulty(int steps) {
    Series series = sensor.series();
    return !hasLeft()
        && series.cause(Math.max(series.first(), series.newest() - steps)) == Series.Cause.FAULT;
  }

  boolean hasLeft() {
    return sensor.isRetired();
  }

  /** Its neighbours in the graph as of its last fit, and so from before any change. */
  Neighbours reference() {
    return reference;
  }

  @Nullable NeighbourRegression regression() {
    return regression;
  }

  /** Whether it is part of an open incident. Its reference then stands still. */
  boolean inIncident() {
    return inIncident;
  }

  void setInIncident(boolean open) {
    inIncident = open;
  }

  /**
   * Records what its neighbours imply for this step, after a new fit if one is due. Fits are rare
   * while the network is {@code upset}, as that may pass.
   */
  void predict(long now, MonitoredSensors all, boolean upset) {
    boolean young = now - Math.max(settledAt, sensor.joinedAt()) < Regression.YOUNG_STEPS;
    int period =
        young
            ? Regression.REFIT_INTERVAL_STEPS / 4
            : Regression.REFIT_INTERVAL_STEPS * (upset ? 4 : 1);
    if (!inIncident && (now + index()) % period == 0) {
      reference = all.neighbours(this);
      refit(now);
    }
    predictions.set(now, regression == null ? Double.NaN : regression.predict(now));
  }

  /** A sensor with too few readings keeps the regression that it had. */
  private void refit(long now) {
    long from = Math.max(settledAt, now + 1 - Regression.HISTORY_STEPS);
    Neighbours inputs = reference.first(Regression.MAX_PREDICTORS, other -> other.isReliable(now));
    NeighbourHistory history = NeighbourHistory.of(inputs, from, now + 1);
    long heldBack = Math.min(Regression.HELD_BACK_STEPS, (now - from) / 4);
    NeighbourRegression fit =
        NeighbourRegression.fit(innovations.between(from, now - heldBack), history);
    if (fit != null) {
      regression = fit;
      // All predictions must come from one fit, or a neighbour's part in them is unknown.
      double[] predicted = fit.predict(history);
      for (int k = 0; k < predicted.length; k++) {
        predictions.set(from + k, predicted[k]);
      }
    }
  }

  /** Replaces its regression and drops the evidence against it, unless it is in an incident. */
  void startAfresh(long now) {
    if (!inIncident) {
      forgetRegression();
      refit(now);
    }
  }

  private void forgetRegression() {
    regression = null;
    predictions.clear();
    search.clear();
    decoupling.set(Double.NaN, 0);
  }

  /**
   * Takes its present neighbours, if it is one of the sensors that changed at {@code onset} or next
   * to one.
   */
  void acceptChange(Set<MonitoredSensor> changed, long onset, long now, MonitoredSensors all) {
    boolean wasAdjacent = isAdjacentTo(changed);
    reference = inIncident ? reference : all.neighbours(this);
    if (wasAdjacent || isAdjacentTo(changed)) {
      settledAt = Math.max(settledAt, onset);
      startAfresh(now);
    }
  }

  /** Whether it is one of these, or has a noticeable share of its reference among them. */
  boolean isAdjacentTo(Set<MonitoredSensor> others) {
    double share = 0;
    for (int k = 0; k < reference.size(); k++) {
      MonitoredSensor neighbour = reference.sensor(k);
      share += !neighbour.hasLeft() && others.contains(neighbour) ? reference.share(k) : 0;
    }
    return share > Regression.MIN_ADJACENT_SHARE || others.contains(this);
  }

  /** Whether it is reporting, believed, and part of no incident. */
  boolean isReliable(long now) {
    for (long step = now;
        step > now - Regression.MAX_PREDICTOR_SILENCE_STEPS && !inIncident;
        step--) {
      if (!Double.isNaN(innovations.at(step))) {
        return true;
      }
    }
    return false;
  }

  boolean isPredictedFrom(Set<MonitoredSensor> others) {
    NeighbourRegression own = regression;
    return own != null && others.stream().anyMatch(other -> own.coefficientOf(other) != 0);
  }

  /** The size of its error at a step, in spreads of its regression; NaN if unknown. */
  double error(long step) {
    return regression == null
        ? Double.NaN
        : Math.abs(innovations.at(step) - predictions.at(step)) / regression.spread();
  }

  /** Whether it has kept that share of its usual correlation, with readings enough to tell. */
  boolean follows(double share, long from, long now) {
    FisherCorrelation latest = FisherCorrelation.between(innovations, predictions, from, now);
    return regression != null
        && 3L * latest.steps() >= 2 * (now - from)
        && latest.value() > share * regression.correlation();
  }

  void store(Section state, MonitoredSensors all) {
    settledAt = state.field("settledAt", settledAt);
    inIncident = state.field("inIncident", inIncident);
    filter.store(state.section("filter"));
    state.fill("innovations", innovations.units());
    state.fill("predictions", predictions.units());
    reference.store(state.section("reference"), all);
    residual.store(state.section("residual"));
    search.store(state.section("search"), all);
    decoupling.store(state.section("decoupling"));
    regression =
        state.optional(
            "regression",
            regression,
            NeighbourRegression::blank,
            (fit, own) -> fit.store(own, all));
  }
}
