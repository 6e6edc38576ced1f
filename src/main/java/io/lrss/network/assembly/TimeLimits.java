package io.lrss.network.assembly;

import io.lrss.network.Reading;
import org.jspecify.annotations.Nullable;

/**
 * The assembler's limits on a network's times, for code that orders readings before assembly. It
 * learns the step as the assembler does, from a few of the sensors, so that it stays small.
 */
public final class TimeLimits {
  private static final int SAMPLED_SENSORS = 16;

  /** Times after which the step is no longer estimated at each new one. */
  private static final int MAX_ESTIMATES = 16;

  private final StepSettings settings;
  private @Nullable GridLearner learner;

  private long step;

  /** The limits of a network that has sent nothing. */
  public TimeLimits(StepSettings settings) {
    this.settings = settings;
    learner = new GridLearner(settings, SAMPLED_SENSORS);
    step = learner.gridSoFar().step();
  }

  /** A reading's time in the unit of these limits, microseconds, cut to the range of a grid. */
  public static long timeOf(Reading reading) {
    return Micros.clamped(reading.time());
  }

  /** Takes the network's next reading, in the order in which the assembler gets them. */
  public void observe(Reading reading) {
    if (learner == null) {
      return;
    }
    // With no history, aliases stay apart, which does not change the gaps between their times.
    Reading named = reading.identities() == null ? reading : new NetworkNames().resolve(reading);
    int before = learner.timesSeen();
    Grid settled = learner.learn(named, timeOf(reading));
    if (settled != null) {
      step = settled.step();
      learner = null;
    } else if (learner.timesSeen() > before && before < MAX_ESTIMATES) {
      step = learner.gridSoFar().step();
    }
  }

  /** How far a reading may be behind its network's clock without being late. */
  public long lateness() {
    return settings.latenessMicros(step);
  }

  /** How far a reading may be ahead of the clock before its time is doubted. */
  public long maxLead() {
    return settings.maxLeadMicros(step);
  }
}
