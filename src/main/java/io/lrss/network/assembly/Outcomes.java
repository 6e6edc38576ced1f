package io.lrss.network.assembly;

import io.lrss.network.Arrival;
import io.lrss.network.Rejection.Reason;
import io.lrss.network.Step;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Receives what readings lead to. Every reading is accepted, a duplicate or rejected, once, though
 * not always in the call that offered it.
 */
public interface Outcomes {
  /** A reading is part of a step. */
  void accepted();

  /** A reading said nothing new. */
  void duplicate();

  /** A reading was not used. */
  void rejected(Arrival arrival, Reason reason, String detail);

  /** Why there is no room for a network of so many sensors, or null if there is. */
  default @Nullable String lackOfRoom(String network, int sensors) {
    return null;
  }

  /** Something about a feed's timing that its user should know, and the setting for it. */
  default void note(String text) {}

  /** A step closed. */
  void step(Step step);

  /** A live network has sent nothing for so many steps of that length. */
  default void stopped(String network, Duration step, long steps) {}

  /**
   * The network's steps end here. Any that follow start it afresh, perhaps at an earlier time.
   *
   * @param retired whether the network is given up, as opposed to the input being over
   */
  void ended(String network, boolean retired);
}
