package io.lrss.network.incident;

import java.io.Serializable;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How readily topology alerts and faults fire.
 *
 * @param sensitivity about how many false topology alerts per 1,000 steps are acceptable; 0 turns
 *     topology alerts off
 * @param weekly about how many false alarms of either sort a week are acceptable; null if not
 *     stated
 * @param acceptAfter for how long a fault is steady before it is taken as normal; null for never
 */
public record DetectorSettings(
    double sensitivity, @Nullable Double weekly, @Nullable Duration acceptAfter)
    implements Serializable {
  /** Settings that need no tuning. */
  public static final DetectorSettings DEFAULTS = new DetectorSettings(1);

  /** Refuses a sensitivity outside 0 to 100. */
  public DetectorSettings {
    if (!(sensitivity >= 0 && sensitivity <= 100)) {
      throw new IllegalArgumentException(
          "sensitivity must be a number from 0 to 100, not " + sensitivity);
    }
  }

  /** With no stated number of false alarms a week. */
  public DetectorSettings(double sensitivity) {
    this(sensitivity, null);
  }

  /** With faults that are never accepted by themselves. */
  public DetectorSettings(double sensitivity, @Nullable Double weekly) {
    this(sensitivity, weekly, null);
  }
}
