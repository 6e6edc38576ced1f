package io.lrss.network.watch;

import java.io.Serializable;

/**
 * How readily topology alerts fire.
 *
 * @param sensitivity about how many unprovoked alerts per 1,000 steps are acceptable; 0 turns
 *     topology alerts off
 */
public record WatchSettings(double sensitivity) implements Serializable {
  /** Settings that need no tuning. */
  public static final WatchSettings DEFAULTS = new WatchSettings(1);

  /** Refuses a sensitivity outside 0 to 100. */
  public WatchSettings {
    if (!(sensitivity >= 0 && sensitivity <= 100)) {
      throw new IllegalArgumentException(
          "sensitivity must be a number from 0 to 100, not " + sensitivity);
    }
  }
}
