package io.lrss.network.denoise;

import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SensorTable;
import io.lrss.network.sensor.Series;
import io.lrss.network.state.Section;
import java.util.List;

/**
 * What a sensor that has stopped reporting is expected to read: its mean, plus what its neighbours'
 * departures from theirs imply, plus what is left of its last departure from that. Every term is a
 * reading or decays, so nothing is carried from one fill into the next, and none can run away.
 *
 * @param lastStep the step of the reading that the offset was measured at
 * @param lagSteps the gap that the model was fitted and its error measured for
 * @param offset the departure that is expected at that gap
 * @param persistence the share of the offset that is left after each further {@code lagSteps}
 * @param lastImplied the sum of the neighbours' terms at {@code lastStep}
 */
record GapModel(
    List<Term> terms,
    double mean,
    long lastStep,
    int lagSteps,
    double offset,
    double persistence,
    double lastImplied,
    double error) {

  /** One neighbour's part: its weight times its departure from its mean. */
  record Term(Sensor sensor, double weight, double mean, double spread) {}

  /** A filled value and its standard error. */
  record Fill(double value, double error) {}

  /** A neighbour that no other follows is believed up to this many times its spread. */
  private static final double MAX_LONE_SPREADS = 4;

  /** The share of the move that the neighbours imply which is taken as uncertain. */
  private static final double MOVE_ERROR = 0.25;

  /** Steps after which a missing neighbour's last reading says nothing of the present. */
  private static final double STALE_STEPS = 10;

  /** The error grows as a power of the gap: this one, and more for a departure that persists. */
  private static final double MIN_GROWTH = 0.2;

  private static final double PERSISTENT_GROWTH = 0.5;

  Fill predict(long step) {
    double[] departures = new double[terms.size()];
    double largest = 0;
    double second = terms.size() > 1 ? 0 : Double.POSITIVE_INFINITY;
    double unknown = 0;
    for (int k = 0; k < departures.length; k++) {
      Term term = terms.get(k);
      Series series = term.sensor.series();
      long at = term.sensor.isRetired() ? -1 : series.keptAtOrBefore(step);
      departures[k] = at < 0 ? 0 : (series.kept(at) - term.mean) / term.spread;
      double staleness = at < 0 ? 1 : Math.min(1, (step - at) / STALE_STEPS);
      unknown += staleness * term.weight * term.spread;
      second = Math.max(second, Math.min(largest, Math.abs(departures[k])));
      largest = Math.max(largest, Math.abs(departures[k]));
    }
    double limit = Math.max(MAX_LONE_SPREADS, 2 * second);
    double implied = 0;
    double doubted = 0;
    for (int k = 0; k < departures.length; k++) {
      double believed = Math.max(-limit, Math.min(limit, departures[k]));
      double unit = terms.get(k).weight * terms.get(k).spread;
      implied += unit * believed;
      doubted += unit * (departures[k] - believed);
    }
    double lags = Math.max(1, (double) Math.abs(step - lastStep) / lagSteps);
    double own = error * Math.pow(lags, MIN_GROWTH + PERSISTENT_GROWTH * persistence);
    double borrowed = MOVE_ERROR * (Math.abs(implied - lastImplied) + Math.abs(doubted));
    return new Fill(
        mean + implied + offset * Math.pow(persistence, lags - 1),
        Math.hypot(Math.hypot(own, borrowed), unknown));
  }

  GapModel store(Section state, SensorTable table) {
    return new GapModel(
        state.list(
            "terms",
            terms,
            () -> new Term(table.bySlot(Sensor.NONE), 0, 0, 0),
            (term, own) ->
                new Term(
                    table.reference(own, "sensor", term.sensor),
                    own.field("weight", term.weight),
                    own.field("mean", term.mean),
                    own.field("spread", term.spread))),
        state.field("mean", mean),
        state.field("lastStep", lastStep),
        state.field("lagSteps", lagSteps),
        state.field("offset", offset),
        state.field("persistence", persistence),
        state.field("lastImplied", lastImplied),
        state.field("error", error));
  }
}
