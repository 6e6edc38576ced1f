package io.lrss.network.topology;

import io.lrss.network.topology.DetectorConstants.Swap;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Tells a swap from what it stirs up. The two sensors also seem to decouple, and so do those that
 * are predicted from them; two of those can even seem to have swapped. Any of these may pass the
 * threshold a few steps before the swap itself, and would name the wrong sensors.
 */
final class SecondaryFindingFilter {

  private SecondaryFindingFilter() {}

  /** Keeps the findings above the limit that no promising swap explains. */
  static void filter(List<Finding> findings, double limit, long now) {
    List<Finding> promising =
        findings.stream()
            .filter(finding -> finding.isSwap() && finding.score() > limit / 2)
            .filter(finding -> now - finding.onset() < Swap.MAX_PRECEDENCE_STEPS)
            .toList();
    findings.removeIf(
        finding ->
            finding.score() <= limit
                || promising.stream().anyMatch(swap -> isSecondary(finding, swap, now)));
  }

  private static boolean isSecondary(Finding finding, Finding swap, long now) {
    Set<MonitoredSensor> swapped = new HashSet<>(swap.sensors());
    if (!finding.isSwap()) {
      MonitoredSensor sensor = finding.sensors().get(0);
      return swapped.contains(sensor) || sensor.isPredictedFrom(swapped);
    }
    if (!finding.sensors().stream()
        .allMatch(s -> !swapped.contains(s) && s.isPredictedFrom(swapped))) {
      return false;
    }
    Set<MonitoredSensor> suspects = new HashSet<>(finding.sensors());
    suspects.addAll(swapped);
    long from = Math.max(finding.onset(), swap.onset());
    return controlCorrelation(finding, suspects, from, now)
        > controlCorrelation(swap, suspects, from, now);
  }

  /** How closely a finding's sensors still follow those neighbours that nobody suspects. */
  private static double controlCorrelation(
      Finding finding, Set<MonitoredSensor> suspects, long from, long now) {
    double total = 0;
    for (MonitoredSensor sensor : finding.sensors()) {
      Neighbours controls =
          sensor.reference().first(Swap.MAX_CONTROL_NEIGHBOURS, other -> !suspects.contains(other));
      FisherCorrelation correlation = new FisherCorrelation();
      for (long step = from; step <= now; step++) {
        correlation.add(sensor.innovations.at(step), controls.meanInnovation(step));
      }
      total += correlation.value();
    }
    return total;
  }
}
