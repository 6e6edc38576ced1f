package io.lrss.web.history;

import java.util.List;

/** What the steps' flags say of an open fault, which may have changed since its message. */
final class FaultFlags {
  /** Reasons that hide a fault's own for a step. */
  private static final List<String> OTHER_REASONS =
      List.of("missing", "maintenance", "stuck", "spike", "warm-up");

  private static final int PAUSE_STEPS = 5;

  private String kind = "";
  private long goodSteps;

  void offer(StepFrame step, String incident, int sensor) {
    for (StepFrame.Flagged flagged : step.flagged()) {
      if (flagged.incident().equals(incident) && !OTHER_REASONS.contains(flagged.reason())) {
        kind = flagged.reason();
        goodSteps = 0;
        return;
      }
    }
    goodSteps += step.filled()[sensor] || Double.isNaN(step.raw()[sensor]) ? 0 : 1;
  }

  /** The kind that it is now taken for, or else the stated one. */
  String kind(String stated) {
    return kind.isEmpty() ? stated : kind;
  }

  /** Whether its latest readings were good. It stays open for a while, in case it comes back. */
  boolean hasPaused() {
    return !kind.isEmpty() && goodSteps >= PAUSE_STEPS;
  }
}
