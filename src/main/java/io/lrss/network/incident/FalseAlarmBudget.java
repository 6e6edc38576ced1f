package io.lrss.network.incident;

import io.lrss.network.sensor.SlidingWindow;
import io.lrss.network.state.Section;
import java.util.function.DoubleSupplier;

/**
 * One detector's share of the false alarms that a network is allowed. Nothing tells a false alarm
 * from a true one, so it counts every incident, and the detector raises its threshold while there
 * is a surplus.
 */
public final class FalseAlarmBudget {
  /** Of the false alarms that the user allows a week, the share for topology alerts. */
  private static final double TOPOLOGY_SHARE = 1.0 / 3;

  private static final double DEFAULT_FAULT_RATE = 0.0015;
  private static final double WEEK_SECONDS = 7 * 86_400;

  /** Per step. The thresholds have not been measured beyond it. */
  private static final double MAX_RATE = 0.1;

  private final DoubleSupplier rate;

  /** A burst of real incidents must not deafen the detector for months. */
  private final double maxSurplus;

  private double surplus;

  private FalseAlarmBudget(DoubleSupplier rate, double maxSurplus) {
    this.rate = rate;
    this.maxSurplus = maxSurplus;
  }

  /** Topology alerts follow the weekly number, unless they have a sensitivity of their own. */
  static FalseAlarmBudget forTopology(DetectorSettings settings, SlidingWindow window) {
    Double weekly = settings.weekly();
    return new FalseAlarmBudget(
        weekly != null && settings.sensitivity() == DetectorSettings.DEFAULTS.sensitivity()
            ? () -> TOPOLOGY_SHARE * perStep(weekly, window)
            : () -> settings.sensitivity() / 1000,
        5);
  }

  static FalseAlarmBudget forFaults(DetectorSettings settings, SlidingWindow window) {
    Double weekly = settings.weekly();
    return new FalseAlarmBudget(
        weekly == null
            ? () -> DEFAULT_FAULT_RATE
            : () -> (1 - TOPOLOGY_SHARE) * perStep(weekly, window),
        10);
  }

  private static double perStep(double weekly, SlidingWindow window) {
    return Math.min(MAX_RATE, weekly * window.stepSeconds() / WEEK_SECONDS);
  }

  /** The false alarms per step that are acceptable. At 0, nothing may fire. */
  public double rate() {
    return rate.getAsDouble();
  }

  /** By how many the recent incidents exceed that rate. */
  public double surplus() {
    return surplus;
  }

  /** Allows for one more step. */
  public void onStep() {
    surplus = Math.max(0, surplus - rate());
  }

  /** Counts an incident against it. */
  public void countIncident() {
    surplus = Math.min(maxSurplus, surplus + 1);
  }

  void store(Section state) {
    surplus = state.field("surplus", surplus);
  }
}
