package io.lrss.network.assembly;

import io.lrss.network.Limits;
import io.lrss.network.Reading;
import io.lrss.network.Refusal;
import io.lrss.network.Rejection.Reason;
import io.lrss.network.Step;
import java.util.Map;
import java.util.TreeMap;

/**
 * Why sensors' readings are being rejected, so that a sensor that does send is not called silent.
 */
final class Refusals {
  /**
   * The rejections of one sensor since it last had a value in a step.
   *
   * @param offset how far the latest was stamped ahead of the network's clock
   * @param steps how many have closed since the first
   * @param quietSteps how many have closed since the latest
   */
  record Run(Reason reason, long offset, int count, int steps, int quietSteps) {}

  /** One rejection is an accident. */
  private static final int MIN_COUNT = 2;

  /**
   * Rejections in a row that are worth a note, since a sensor that never had a value has no alert.
   */
  private static final int NOTED_COUNT = 20;

  /** A run that has paused for so many steps, and for longer than it had lasted, is over. */
  private static final int MIN_PAUSE_STEPS = 20;

  private final String network;
  private final Map<String, Run> runs = new TreeMap<>();
  private boolean noted;

  Refusals(String network) {
    this.network = network;
  }

  /** Takes a rejected reading, and the time that its network had reached. */
  void add(Reading reading, Reason reason, long clock, Outcomes out) {
    long offset = clock == Micros.NEVER ? 0 : Micros.clamped(reading.time()) - clock;
    for (String sensor : reading.sensors()) {
      Run before = runs.get(sensor);
      if (before == null && runs.size() >= Limits.SENSORS) {
        continue;
      }
      Run run =
          before == null
              ? new Run(reason, offset, 1, 0, 0)
              : new Run(
                  reason, offset, Math.min(before.count() + 1, NOTED_COUNT), before.steps(), 0);
      runs.put(sensor, run);
      if (!noted && run.count() == NOTED_COUNT && run.steps() >= NOTED_COUNT) {
        noted = true;
        out.note(network + ": " + sensor + " " + detail(run));
      }
    }
  }

  /** A step that has closed, with the causes for the sensors that it lacks. */
  Step explain(Step step) {
    if (runs.isEmpty()) {
      return step;
    }
    step.sensors().forEach(runs::remove);
    runs.replaceAll(
        (sensor, run) ->
            new Run(
                run.reason(), run.offset(), run.count(), run.steps() + 1, run.quietSteps() + 1));
    runs.values().removeIf(run -> hasPaused(run) && run.quietSteps() > MIN_PAUSE_STEPS);
    Map<String, Refusal> refused = new TreeMap<>();
    runs.forEach(
        (sensor, run) -> {
          if (run.count() >= MIN_COUNT && !hasPaused(run)) {
            refused.put(sensor, new Refusal(run.reason(), detail(run)));
          }
        });
    return new Step(
        step.network(), step.time(), step.skipped(), step.sensors(), step.values(), refused);
  }

  /** A sensor whose last few readings were late, and which then died, is silent. */
  private static boolean hasPaused(Run run) {
    return 2 * (run.quietSteps() - 1) > run.steps();
  }

  private static String detail(Run run) {
    String stamps =
        "stamped "
            + roughly(Math.abs(run.offset()))
            + (run.offset() < 0 ? " behind" : " ahead of")
            + " the rest of its network";
    return "sends readings that are rejected "
        + switch (run.reason()) {
          case LATE -> "as late, " + stamps + "; check its clock, or set a longer --lateness";
          case BAD_CLOCK -> "for a bad clock, " + stamps + "; check its clock";
          case CONFLICT ->
              "since they give other values for times that it has sent; check its clock";
          default -> "since they are past a limit, which lrss.rejected names";
        };
  }

  private static String roughly(long length) {
    long[] units = {Micros.DAY, Micros.HOUR, Micros.MINUTE, Micros.SECOND};
    String[] names = {"days", "hours", "minutes", "seconds"};
    for (int i = 0; i < units.length; i++) {
      if (length >= 2 * units[i]) {
        return (length + units[i] / 2) / units[i] + " " + names[i];
      }
    }
    return length / 1000 + " ms";
  }

  long approximateBytes() {
    return 160L * runs.size();
  }

  Map<String, Run> state() {
    return runs;
  }

  void restore(Map<String, Run> state) {
    runs.putAll(state);
  }
}
