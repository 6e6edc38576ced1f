package io.lrss.network.fault;

import io.lrss.network.Alert;
import io.lrss.network.Annotation;
import io.lrss.network.DenoisedStep;
import io.lrss.network.GraphResult;
import io.lrss.network.Results;
import io.lrss.network.Step;
import io.lrss.network.incident.DetectorSettings;
import io.lrss.network.window.NetworkTracker;
import io.lrss.network.window.StateSink;
import io.lrss.network.window.WindowSettings;
import io.lrss.solver.GlLrss;
import io.lrss.solver.SolverSettings;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/**
 * Twelve simulated sensors into which a test writes its faults, and what a tracker makes of them.
 */
final class Site implements Results, StateSink {
  static final int FAULTY = 5;
  static final int SENSORS = 12;
  static final int DAY = 288;

  /** Steps by sensors. */
  final double[][] values;

  final double[][] healthy;
  final List<Alert> alerts = new ArrayList<>();
  final List<DenoisedStep> denoised = new ArrayList<>();
  List<String> ids = IntStream.range(0, SENSORS).mapToObj("s%02d"::formatted).toList();
  Duration step = Duration.ofMinutes(5);
  DetectorSettings settings = DetectorSettings.DEFAULTS;
  int slide = 10;

  private final Map<Integer, Annotation.Action> annotations = new HashMap<>();
  private final Map<Long, byte[]> columns = new HashMap<>();
  private byte[] head;

  /** What a sensor reads, given the step, its place from 0 to 1, and the weather there. */
  interface Climate {
    double at(int step, double place, double weather);
  }

  /** Quick waves, with a standard deviation of about 2 about a level of 20. */
  Site(int steps, long seed) {
    this(steps, seed, 0.1, (t, place, weather) -> 20 + 2.5 * Math.sin(t / 15.0) + weather);
  }

  Site(int steps, long seed, double noise, Climate climate) {
    Random random = new Random(seed);
    values = new double[steps][SENSORS];
    double[] weather = new double[3];
    for (int t = 0; t < steps; t++) {
      Arrays.setAll(weather, k -> 0.95 * weather[k] + 0.2 * random.nextGaussian());
      for (int i = 0; i < SENSORS; i++) {
        double place = i / (SENSORS - 1.0);
        double here = weather[0] + place * weather[1] + (1 - place) * weather[2];
        double value = climate.at(t, place, here);
        values[t][i] = value == 0 ? 0 : value + noise * random.nextGaussian();
      }
    }
    healthy = Arrays.stream(values).map(double[]::clone).toArray(double[][]::new);
  }

  /** Air temperatures every five minutes, with a daily swing of 10. */
  static Site ofWeather(int days) {
    return new Site(
        days * DAY,
        5,
        0.1,
        (t, place, weather) -> 20 - (4.5 + place) * Math.cos(2 * Math.PI * t / DAY) + weather / 2);
  }

  /** Solar power every quarter of an hour, under passing clouds, and 0 at night. */
  static Site ofInverters(int days) {
    Site site =
        new Site(
            days * 96,
            6,
            3,
            (t, place, weather) -> {
              double sun = -Math.cos(2 * Math.PI * t / 96);
              double clear = 0.8 + 0.2 * Math.sin(t / 3.0) * Math.sin(t / 41.0);
              return sun < 0.05 ? 0 : 1200 * sun * (clear + weather / 50);
            });
    site.step = Duration.ofMinutes(15);
    return site;
  }

  /** {@code how} takes a reading and the steps since {@code from}. */
  Site change(int sensor, int from, int to, DoubleBinaryOperator how) {
    for (int t = from; t < Math.min(to, values.length); t++) {
      values[t][sensor] = how.applyAsDouble(values[t][sensor], t - from);
    }
    return this;
  }

  /** Says something of the faulty sensor before a step. */
  Site annotate(int at, Annotation.Action action) {
    annotations.put(at, action);
    return this;
  }

  Site run() {
    return run(Integer.MAX_VALUE);
  }

  /** The tracker is saved and restored after every so many steps. */
  Site run(int restoreEvery) {
    WindowSettings all = WindowSettings.DEFAULTS.withSlide(slide).withDetector(settings);
    GlLrss solver = new GlLrss(SolverSettings.DEFAULTS);
    NetworkTracker tracker = new NetworkTracker("site", all);
    for (int t = 0; t < values.length; t++) {
      Instant time = Instant.EPOCH.plus(step.multipliedBy(t));
      if (annotations.containsKey(t)) {
        tracker.annotate(
            new Annotation("site", ids.get(FAULTY), annotations.get(t), time, null, null, null),
            this);
      }
      tracker.accept(new Step("site", time, 0, ids, values[t]), solver, this);
      if ((t + 1) % restoreEvery == 0) {
        tracker.save(this);
        tracker = NetworkTracker.restore("site", all, head, columns::get);
      }
    }
    tracker.finish(solver, this);
    return this;
  }

  int stepOf(Instant time) {
    return (int) Duration.between(Instant.EPOCH, time).dividedBy(step);
  }

  /** The step of the fault message of that number. */
  int stepOf(int message) {
    return stepOf(faults().get(message).time());
  }

  List<Alert> faults() {
    return alerts.stream().filter(alert -> alert.kind().isFault()).toList();
  }

  /** Each fault message as, for example, "s05 OFFSET" or "s05 RECOVERED". */
  List<String> lines() {
    return faults().stream()
        .map(a -> a.sensors().get(0).id() + " " + (a.outcome() == null ? a.kind() : a.outcome()))
        .toList();
  }

  double size(int message) {
    return faults().get(message).sensors().get(0).size();
  }

  @Override
  public void graph(GraphResult graph) {}

  @Override
  public void denoised(DenoisedStep result) {
    denoised.add(result);
  }

  @Override
  public void alert(Alert alert) {
    alerts.add(alert);
  }

  @Override
  public void putColumn(long key, byte[] column) {
    columns.put(key, column);
  }

  @Override
  public void removeColumn(long key) {
    columns.remove(key);
  }

  @Override
  public void putHead(byte[] bytes) {
    head = bytes;
  }
}
