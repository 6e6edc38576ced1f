package io.lrss.network.topology;

import io.lrss.network.state.Section;
import io.lrss.network.topology.DetectorConstants.Swap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How urgently one sensor needs comparing with all others, and the partner that was found. */
final class SwapSearch {
  private double cusum;
  private int waitedSteps;
  private @Nullable MonitoredSensor partner;

  /** Adds an error, in spreads, to a leaky CUSUM of the errors beyond the usual. */
  void observe(double error) {
    waitedSteps = Math.min(waitedSteps, Integer.MAX_VALUE - 1) + 1;
    double excess =
        Double.isNaN(error)
            ? 0
            : Math.min(error, Swap.CUSUM_MAX_ERROR_SPREADS) - Swap.CUSUM_DRIFT_SPREADS;
    cusum = Math.max(0, Swap.CUSUM_DECAY * cusum + excess);
  }

  double cusum() {
    return cusum;
  }

  int waitedSteps() {
    return waitedSteps;
  }

  double urgency() {
    return (1 + cusum) * Math.min(waitedSteps, Swap.SEARCH_INTERVAL_STEPS);
  }

  @Nullable MonitoredSensor partner() {
    return partner;
  }

  void searched(@Nullable MonitoredSensor likeliest) {
    waitedSteps = 0;
    partner = likeliest;
  }

  void dropPartner() {
    partner = null;
  }

  void clear() {
    cusum = 0;
    partner = null;
  }

  void store(Section state, MonitoredSensors all) {
    cusum = state.field("cusum", cusum);
    waitedSteps = state.field("waitedSteps", waitedSteps);
    List<MonitoredSensor> found =
        all.references(state, "partner", partner == null ? List.of() : List.of(partner));
    partner = found.isEmpty() ? null : found.get(0);
  }
}
