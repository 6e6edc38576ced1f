package io.lrss.settings;

import static io.lrss.network.window.WindowSettings.DEFAULTS;

import io.lrss.network.Limits;
import io.lrss.network.health.SensorSettings;
import io.lrss.network.incident.DetectorSettings;
import io.lrss.network.quantity.QuantitySettings;
import io.lrss.network.quantity.QuantitySettings.ValidRange;
import io.lrss.network.window.GraphSettings;
import io.lrss.network.window.WindowSettings;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The settings of a network's window, of its sensors' health and of its alerts. */
final class WindowKeys {
  static final Declarations KEYS = new Declarations(Group.WINDOW);

  private static final Setting<Integer> WINDOW =
      count("window", 2, DEFAULTS.window(), "Steps that are solved together.");
  private static final Setting<Integer> MIN_WINDOW =
      count(
          "min-window",
          1,
          DEFAULTS.minWindow(),
          "Steps at which solving starts, while the window still grows.");
  private static final Setting<Integer> SLIDE =
      count("slide", 1, DEFAULTS.slide(), "Steps between solves.");
  private static final Setting<Integer> GRAPH_EVERY =
      count("graph-every", 1, DEFAULTS.graphEvery(), "Solves between graph messages.");
  private static final Setting<Integer> LAG =
      count("lag", 0, DEFAULTS.lag(), "Steps by which denoised output waits for later readings.");
  private static final Setting<Optional<Integer>> MEMORY =
      KEYS.add(
          "memory",
          "STEPS",
          "auto",
          ValueParsers.unless("auto", ValueParsers.whole(0, Limits.WINDOW_CELLS)),
          "How long changes that have left the window still count for the graph. 0 is the window alone, which --plain implies.");
  private static final Setting<List<String>> GROUPS =
      KEYS.add(
          "groups",
          "PATTERN,...",
          "",
          WindowKeys::patterns,
          "Sensors are joined and compared only within the first pattern that they match, and the rest with each other.");
  private static final Setting<Double> SENSITIVITY =
      KEYS.add(
          "sensitivity",
          "X",
          DEFAULTS.detector().sensitivity(),
          ValueParsers::notNegative,
          "About how many false topology alerts you accept per 1,000 steps; 0 turns them off. Any value but"
              + " the default overrides --false-alarms-per-week for these alerts.");
  private static final Setting<Optional<Double>> FALSE_ALARMS =
      KEYS.add(
          "false-alarms-per-week",
          "X",
          "auto",
          ValueParsers.unless("auto", ValueParsers::notNegative),
          "About how many false faults and topology alerts you accept a week, for each network. Higher finds smaller faults sooner; 0 turns both off, and auto allows 2.5 in 1,000 steps.");
  private static final Setting<Optional<Duration>> ACCEPT_AFTER =
      KEYS.add(
          "accept-after",
          "TIME",
          "never",
          ValueParsers.unless(
              "never", ValueParsers.duration(Duration.ofMillis(1), Duration.ofDays(3650))),
          "Takes a fault as normal once it has been steady for so long.");
  private static final Setting<Integer> SILENT_AFTER =
      count(
          "silent-after",
          1,
          DEFAULTS.sensors().silentAfter(),
          "Steps without a reading after which a sensor is reported silent.");
  private static final Setting<Integer> RETIRE_AFTER =
      count(
          "retire-after",
          1,
          DEFAULTS.sensors().retireAfter(),
          "Steps without a reading after which a sensor is forgotten.");
  private static final Setting<Integer> STUCK_AFTER =
      count(
          "stuck-after",
          0,
          DEFAULTS.sensors().stuckAfter(),
          "Repeats of one value after which a sensor is reported stuck and left out of the fit; 0"
              + " for never.");
  private static final Setting<Boolean> KEEP_SPIKES =
      KEYS.addSwitch("keep-spikes", "Keep lone spikes in the fit.");
  private static final Setting<List<ValidRange>> RANGE =
      KEYS.add(
          "range",
          "PATTERN=MIN:MAX,...",
          "",
          text -> ValueParsers.words(text).stream().map(WindowKeys::range).toList(),
          "Valid values of the sensors whose ids match; either end may be empty. A reading outside"
              + " counts as missing, and no output leaves the range.");
  private static final Setting<List<String>> ANGLES =
      KEYS.add(
          "angles",
          "PATTERN,...",
          "",
          WindowKeys::patterns,
          "Sensors that send degrees, which wrap at 360.");
  private static final Setting<List<String>> COUNTERS =
      KEYS.add(
          "counters",
          "PATTERN,...",
          "",
          WindowKeys::patterns,
          "Sensors that send running totals, which may reset.");

  private WindowKeys() {}

  private static Setting<Integer> count(String name, int least, int fallback, String help) {
    return KEYS.add(name, "N", fallback, ValueParsers.whole(least, Limits.WINDOW_CELLS), help);
  }

  static int steps(Lookup values) {
    return values.get(WINDOW);
  }

  static WindowSettings read(Lookup values) {
    return new WindowSettings(
        values.get(WINDOW),
        values.get(MIN_WINDOW),
        values.get(SLIDE),
        values.get(GRAPH_EVERY),
        values.get(LAG),
        new SensorSettings(
            values.get(SILENT_AFTER),
            values.get(RETIRE_AFTER),
            // A held value repeats by design, and a sensor that freezes falls silent instead.
            values.get(StepKeys.HOLD).isZero() || values.isGiven(STUCK_AFTER)
                ? values.get(STUCK_AFTER)
                : 0,
            !values.get(KEEP_SPIKES)),
        SolverKeys.read(values),
        new DetectorSettings(
            values.get(SENSITIVITY),
            values.get(FALSE_ALARMS).orElse(null),
            values.get(ACCEPT_AFTER).orElse(null)),
        new QuantitySettings(values.get(RANGE), values.get(ANGLES), values.get(COUNTERS)),
        new GraphSettings(values.get(MEMORY).orElse(null), values.get(GROUPS)));
  }

  private static List<String> patterns(String text) {
    List<String> patterns = ValueParsers.words(text);
    ValueParsers.require(!patterns.contains(""), "must be patterns with commas between");
    return patterns;
  }

  private static ValidRange range(String text) {
    int equals = text.lastIndexOf('=');
    String[] ends = text.substring(equals + 1).split(":", -1);
    ValueParsers.require(
        equals > 0
            && ends.length == 2
            && Stream.of(ends).allMatch(end -> end.isBlank() || ValueParsers.isNumber(end.strip())),
        "must be PATTERN=MIN:MAX with commas between, such as */rh=0:100,rain*=0:");
    double min = ends[0].isBlank() ? Double.NEGATIVE_INFINITY : Double.parseDouble(ends[0]);
    double max = ends[1].isBlank() ? Double.POSITIVE_INFINITY : Double.parseDouble(ends[1]);
    ValueParsers.require(min < max, "must have each MIN below its MAX, unlike " + text);
    return new ValidRange(text.substring(0, equals).strip(), min, max);
  }
}
