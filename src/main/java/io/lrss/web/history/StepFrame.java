package io.lrss.web.history;

import io.lrss.format.output.OutputMessage;
import io.lrss.network.DenoisedStep.Flag;
import io.lrss.network.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A denoised step.
 *
 * @param values NaN for a sensor that only the flags name
 * @param raw NaN where the sensor sent nothing
 * @param errors the standard error of each filled value in turn, NaN where none was given
 */
public record StepFrame(
    double time,
    SensorList sensors,
    double[] values,
    double[] raw,
    boolean[] filled,
    float[] errors,
    List<Expected> expected,
    List<Flagged> flagged)
    implements Frame {

  /** What the sensor of that index should be reading, with a standard error that may be NaN. */
  record Expected(int sensor, double value, float error) {}

  /** The sensors, by index, that share a flag, its reason and its incident, which may be empty. */
  record Flagged(int flag, String reason, String incident, int[] sensors) {
    boolean isUnchecked() {
      return flag == Flag.NOT_EVALUATED.code() || isMaintenance();
    }

    boolean isMaintenance() {
      return reason.equals("maintenance");
    }

    /** Those of its sensors that are in a list, by their places there. */
    private Flagged among(List<Integer> few) {
      int[] places = IntStream.of(sensors).map(few::indexOf).filter(k -> k >= 0).toArray();
      return new Flagged(flag, reason, incident, places);
    }

    boolean isMissing() {
      return flag == Flag.MISSING.code();
    }
  }

  /** A run of steps with one flag, from one index to before another. */
  record FlagRun(int from, int to, int flag, String reason) {}

  /** Steps as the columns of a chart. */
  public record Answer(List<Double> times, List<Series> series) {}

  /**
   * One sensor, null while it was absent.
   *
   * @param filled the indices of the filled values
   * @param errors their standard errors
   * @param expected each is an index, the expected value and its standard error
   */
  record Series(
      String id,
      @Nullable Double[] values,
      @Nullable Double[] raw,
      List<Integer> filled,
      List<@Nullable Float> errors,
      List<List<@Nullable Number>> expected,
      List<FlagRun> flags) {
    Series(String id, int steps) {
      this(
          id,
          new Double[steps],
          new Double[steps],
          new ArrayList<>(),
          new ArrayList<>(),
          new ArrayList<>(),
          new ArrayList<>());
    }

    private void expect(int index, double value, float error) {
      expected.add(Arrays.<@Nullable Number>asList(index, value, PageJson.orNull(error)));
    }

    private void flag(int index, Flagged flagged) {
      FlagRun last = flags.isEmpty() ? null : flags.get(flags.size() - 1);
      if (last != null
          && last.to == index
          && last.flag == flagged.flag
          && last.reason.equals(flagged.reason)) {
        flags.set(flags.size() - 1, new FlagRun(last.from, index + 1, last.flag, last.reason));
      } else {
        flags.add(new FlagRun(index, index + 1, flagged.flag, flagged.reason));
      }
    }
  }

  static StepFrame read(OutputMessage message) {
    OutputMessage.require(message.has("values") && message.has("imputed"), "not a denoised step");
    OutputMessage sent = message.object("values");
    List<String> ids = new ArrayList<>(sent.members());
    message.object("flags").members().stream().filter(id -> !sent.has(id)).forEach(ids::add);
    SensorList sensors = SensorList.of(ids);
    Set<String> imputed = new HashSet<>(message.names("imputed"));
    double[] values = new double[sensors.ids().size()];
    double[] raw = new double[values.length];
    boolean[] filled = new boolean[values.length];
    float[] errors = new float[imputed.size()];
    List<Expected> expected = new ArrayList<>();
    int fills = 0;
    for (int i = 0; i < values.length; i++) {
      String id = sensors.ids().get(i);
      values[i] = sent.number(id, Double.NaN);
      raw[i] = message.object("raw").number(id, Double.NaN);
      filled[i] = imputed.contains(id);
      if (filled[i]) {
        errors[fills++] = (float) message.object("error").number(id, Double.NaN);
      }
      double value = message.object("expected").number(id, Double.NaN);
      if (!Double.isNaN(value)) {
        float error = (float) message.object("expectedError").number(id, Double.NaN);
        expected.add(new Expected(i, value, error));
      }
    }
    double time = PageJson.millis(message.time("time"));
    return new StepFrame(
        time, sensors, values, raw, filled, errors, List.copyOf(expected), flagged(message, ids));
  }

  private static List<Flagged> flagged(OutputMessage message, List<String> ids) {
    record Key(int flag, String reason, String incident) {}
    OutputMessage flags = message.object("flags");
    Map<Key, IntStream.Builder> groups = new LinkedHashMap<>();
    for (int i = 0; i < ids.size(); i++) {
      String id = ids.get(i);
      if (flags.has(id)) {
        Key key =
            new Key(
                (int) flags.number(id, Flag.NOT_EVALUATED.code()),
                message.object("reasons").text(id, Limits.NAME_LENGTH),
                message.object("incidents").text(id, 4 * Limits.NAME_LENGTH));
        groups.computeIfAbsent(key, unused -> IntStream.builder()).add(i);
      }
    }
    List<Flagged> all = new ArrayList<>();
    // Step after step repeats these texts.
    groups.forEach(
        (key, sensors) ->
            all.add(
                new Flagged(
                    key.flag,
                    key.reason.intern(),
                    key.incident.intern(),
                    sensors.build().toArray())));
    return List.copyOf(all);
  }

  /** What the sensor of that index should be reading; NaN unless it has a fault. */
  double expected(int sensor) {
    return expected.stream()
        .filter(one -> one.sensor == sensor)
        .mapToDouble(Expected::value)
        .findAny()
        .orElse(Double.NaN);
  }

  /** The same step on a sensor list that equals its own. */
  StepFrame sharing(SensorList shared) {
    return new StepFrame(time, shared, values, raw, filled, errors, expected, flagged);
  }

  /** The same step of a few sensors, which it need not have. */
  StepFrame only(SensorList few) {
    List<Integer> from = few.ids().stream().map(sensors.ids()::indexOf).toList();
    double[] fewValues = from.stream().mapToDouble(i -> i < 0 ? Double.NaN : values[i]).toArray();
    double[] fewRaw = from.stream().mapToDouble(i -> i < 0 ? Double.NaN : raw[i]).toArray();
    boolean[] fewFilled = new boolean[from.size()];
    float[] fewErrors = new float[from.size()];
    int fills = 0;
    for (int k = 0; k < from.size(); k++) {
      int sensor = from.get(k);
      fewFilled[k] = sensor >= 0 && filled[sensor];
      if (fewFilled[k]) {
        fewErrors[fills++] =
            errors[(int) IntStream.range(0, sensor).filter(i -> filled[i]).count()];
      }
    }
    return new StepFrame(
        time,
        few,
        fewValues,
        fewRaw,
        fewFilled,
        fewErrors,
        expected.stream()
            .filter(one -> from.contains(one.sensor))
            .map(one -> new Expected(from.indexOf(one.sensor), one.value, one.error))
            .toList(),
        flagged.stream()
            .map(group -> group.among(from))
            .filter(g -> g.sensors.length > 0)
            .toList());
  }

  @Override
  public long bytes() {
    long flags = flagged.stream().mapToLong(group -> 64 + 4L * group.sensors.length).sum();
    return 144L + 17L * values.length + 4L * errors.length + 48L * expected.size() + flags;
  }

  /** The median time between steps, or a second if there is only one. */
  static double usualPause(List<StepFrame> steps) {
    return IntStream.range(1, steps.size())
        .mapToDouble(t -> steps.get(t).time() - steps.get(t - 1).time())
        .sorted()
        .skip(Math.max(0, steps.size() - 1) / 2)
        .findFirst()
        .orElse(1000);
  }

  /**
   * The latest steps that make a table of at most so many cells, for some sensors or for all if
   * none is named. Where sensors come and go, the table is far larger than the steps.
   */
  static List<StepFrame> latest(List<StepFrame> held, Set<String> wanted, long cells) {
    Set<String> seen = new HashSet<>(wanted);
    SensorList counted = SensorList.EMPTY;
    int first = held.size();
    for (; first > 0; first--) {
      if (wanted.isEmpty() && !counted.equals(held.get(first - 1).sensors)) {
        counted = held.get(first - 1).sensors;
        seen.addAll(counted.ids());
      }
      if (first < held.size() && (held.size() - first + 1L) * seen.size() > cells) {
        break;
      }
    }
    return held.subList(first, held.size());
  }

  /** Some sensors' series, or every sensor's if none is named. */
  static Answer answer(List<StepFrame> steps, Set<String> wanted) {
    Map<String, Series> all = new LinkedHashMap<>();
    for (int t = 0; t < steps.size(); t++) {
      StepFrame step = steps.get(t);
      int fills = 0;
      for (int i = 0; i < step.values.length; i++) {
        String id = step.sensors.ids().get(i);
        if (wanted.isEmpty() || wanted.contains(id)) {
          Series series = all.computeIfAbsent(id, key -> new Series(key, steps.size()));
          series.values[t] = PageJson.orNull(step.values[i]);
          series.raw[t] = PageJson.orNull(step.raw[i]);
          if (step.filled[i]) {
            series.filled.add(t);
            series.errors.add(PageJson.orNull(step.errors[fills]));
          }
        }
        fills += step.filled[i] ? 1 : 0;
      }
      for (Expected expected : step.expected) {
        Series series = all.get(step.sensors.ids().get(expected.sensor));
        if (series != null) {
          series.expect(t, expected.value, expected.error);
        }
      }
      for (Flagged flagged : step.flagged) {
        for (int sensor : flagged.sensors) {
          Series series = all.get(step.sensors.ids().get(sensor));
          if (series != null) {
            series.flag(t, flagged);
          }
        }
      }
    }
    return new Answer(steps.stream().map(StepFrame::time).toList(), List.copyOf(all.values()));
  }
}
