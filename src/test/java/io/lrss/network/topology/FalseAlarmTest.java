package io.lrss.network.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import io.lrss.network.Alert;
import io.lrss.network.GraphResult;
import io.lrss.network.window.WindowSettings;
import io.lrss.simulation.Scenario;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The events that are no change of topology. Most are no fault either. */
class FalseAlarmTest {
  private static final int STEPS = 800;

  static Stream<Named<Consumer<SimulatedFeed>>> events() {
    return Stream.of(
        named("nothing", feed -> {}),
        named("a sensor joins", feed -> one(feed, 0, 400, v -> Double.NaN)),
        named("a sensor falls silent", feed -> one(feed, 400, STEPS, v -> Double.NaN)),
        named("a silent sensor returns", feed -> one(feed, 300, 550, v -> Double.NaN)),
        named("a spike", feed -> one(feed, 400, 401, v -> 85)),
        named("half fall silent", feed -> feed.each(400, 600, t -> silence(feed.values[t]))),
        named("a common offset", feed -> all(feed, 400, STEPS, v -> v + 1000)),
        named("all swings double", feed -> all(feed, 400, STEPS, v -> 2 * v)),
        named("all freeze", feed -> all(feed, 400, 600, v -> 0)),
        named("values near the largest", feed -> all(feed, 0, STEPS, v -> v * 1e200)));
  }

  /** Events that make the readings of one sensor wrong, but leave its neighbours the same. */
  static Stream<Named<Consumer<SimulatedFeed>>> faults() {
    Random random = new Random(1);
    return Stream.of(
        named("a sensor sticks", feed -> one(feed, 400, 600, v -> feed.values[399][14])),
        named("a gap was interpolated", FalseAlarmTest::interpolate),
        named("a sensor is offset", feed -> one(feed, 400, STEPS, v -> v + 40)),
        named("a sensor takes a larger unit", feed -> one(feed, 400, STEPS, v -> v / 1000)),
        named("a sensor takes a smaller unit", feed -> one(feed, 400, STEPS, v -> v * 1000)),
        named("a sensor's swings double", feed -> one(feed, 400, STEPS, v -> 2 * v)),
        named(
            "a sensor turns noisy",
            feed -> one(feed, 400, STEPS, v -> v + random.nextGaussian() / 3)));
  }

  private static void one(SimulatedFeed feed, int from, int to, DoubleUnaryOperator change) {
    feed.each(from, to, t -> feed.values[t][14] = change.applyAsDouble(feed.values[t][14]));
  }

  private static void all(SimulatedFeed feed, int from, int to, DoubleUnaryOperator change) {
    feed.each(from, to, t -> feed.values[t] = Arrays.stream(feed.values[t]).map(change).toArray());
  }

  private static void silence(double[] step) {
    Arrays.fill(step, 0, 15, Double.NaN);
  }

  private static void interpolate(SimulatedFeed feed) {
    double slope = (feed.values[600][14] - feed.values[399][14]) / 201;
    feed.each(400, 600, t -> feed.values[t][14] = feed.values[t - 1][14] + slope);
  }

  private static void jumpAfterAHole(SimulatedFeed feed) {
    feed.holeBefore = step -> step == 400;
    feed.each(400, STEPS, t -> Arrays.setAll(feed.values[t], i -> feed.values[t][i] + i % 7));
  }

  @ParameterizedTest
  @MethodSource("events")
  void isQuietFor(Consumer<SimulatedFeed> event) {
    SimulatedFeed feed = SimulatedFeed.of(STEPS);
    event.accept(feed);
    SimulatedFeed.Outputs outputs = feed.run();

    assertQuiet(outputs);
    assertThat(outputs.graphs()).allMatch(graph -> Double.isFinite(graph.change().score()));
    assertThat(outputs.graphs().get(outputs.graphs().size() - 1).change().warmUp()).isEqualTo(1);
  }

  private static void assertQuiet(SimulatedFeed.Outputs outputs) {
    assertThat(outputs.alerts()).extracting(Alert::summary).isEmpty();
    assertThat(outputs.faults()).extracting(Alert::summary).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("faults")
  void blamesNoTopologyAndNoOtherSensorFor(Consumer<SimulatedFeed> fault) {
    SimulatedFeed feed = SimulatedFeed.of(STEPS);
    fault.accept(feed);
    SimulatedFeed.Outputs outputs = feed.run();

    assertThat(outputs.alerts()).isEmpty();
    assertThat(outputs.faults()).allMatch(alert -> alert.sensors().get(0).id().equals(feed.id(14)));
  }

  /** Most sensors then have an offset, so faults may fire. */
  @Test
  void aHoleWithAJumpIsNoChangeOfTopology() {
    SimulatedFeed feed = SimulatedFeed.of(STEPS);
    jumpAfterAHole(feed);

    assertThat(feed.run().alerts()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void aSpellOfMereNoiseEverywhereIsAtMostOneIncident(long seed) {
    SimulatedFeed feed = new SimulatedFeed(Scenario.of(30, seed), STEPS);
    Random random = new Random(seed);
    all(feed, 400, 550, v -> random.nextGaussian());

    assertThat(feed.run().alerts()).hasSizeLessThanOrEqualTo(2);
  }

  /** Fifteen stations, whose second sensor reads far higher than the first and moves against it. */
  private static SimulatedFeed stations() {
    SimulatedFeed feed = SimulatedFeed.of(560);
    Random random = new Random(1);
    for (double[] step : feed.values) {
      for (int i = 0; i < 15; i++) {
        step[15 + i] = 100 - step[i] + 0.1 * random.nextGaussian();
      }
    }
    return feed;
  }

  @Test
  void aStationThatBrieflyMovesAgainstTheOthersHasNotSwappedItsSensors() {
    SimulatedFeed feed = stations();
    double[][] usual = stations().values;
    feed.each(
        500,
        560,
        t -> {
          for (int i : new int[] {7, 22}) {
            double change = usual[t][i] - usual[t - 1][i];
            feed.values[t][i] = feed.values[t - 1][i] + (t < 511 ? -change : change);
          }
        });
    SimulatedFeed.Outputs outputs = feed.run(WindowSettings.DEFAULTS);

    assertThat(outputs.graphs())
        .filteredOn(graph -> SimulatedFeed.step(graph.time()) >= 510)
        .anyMatch(graph -> graph.change().score() > graph.change().threshold());
    assertThat(outputs.alerts()).isEmpty();
    assertThat(stations().swap(7, 22, 500).run().named(0))
        .containsExactlyInAnyOrder(feed.id(7), feed.id(22));
  }

  @Test
  void isQuietForTheFirstRainOnDryGauges() {
    SimulatedFeed feed = SimulatedFeed.of(700);
    Random random = new Random(2);
    for (int gauge : new int[] {3, 14, 25}) {
      feed.each(0, 700, t -> feed.values[t][gauge] = 0);
      feed.each(500, 540, t -> feed.values[t][gauge] = 0.2 * random.nextInt(3));
    }

    assertThat(feed.run().alerts()).isEmpty();
  }

  @Test
  void isQuietDuringWarmUp() {
    SimulatedFeed.Outputs outputs =
        SimulatedFeed.of(215).swap(0, 29, 180).run(WindowSettings.DEFAULTS);

    assertThat(outputs.graphs())
        .extracting(GraphResult::change)
        .allMatch(change -> change.warmUp() < 1)
        .anyMatch(change -> change.score() > change.threshold());
    assertQuiet(outputs);
  }

  @Test
  void isQuietWhileTheSolverRetunes() {
    SimulatedFeed feed = SimulatedFeed.of(1200);
    Random random = new Random(1);
    all(feed, 400, 1200, v -> v + 0.5 * random.nextGaussian());
    SimulatedFeed.Outputs outputs = feed.run();

    double before = outputs.graphs().get(35).parameters().gamma();
    assertThat(outputs.graphs().get(outputs.graphs().size() - 1).parameters().gamma())
        .isGreaterThan(1.2 * before);
    assertThat(outputs.faults()).isEmpty();
    assertThat(outputs.alerts()).isEmpty();
  }

  @Test
  void isQuietForATinyChangeAfterAConstantHistory() {
    SimulatedFeed feed = SimulatedFeed.of(STEPS);
    all(feed, 0, STEPS, v -> 20);
    Random random = new Random(1);
    one(feed, 400, STEPS, v -> v + 1e-6 * random.nextGaussian());

    assertQuiet(feed.run());
  }

  @Test
  void isQuietForATinyChangeAfterAPerfectFit() {
    SimulatedFeed feed = new SimulatedFeed(Scenario.of(30, 1).withRank(1).withNoise(0), STEPS);
    Random random = new Random(1);
    one(feed, 400, STEPS, v -> v + 1e-3 * random.nextGaussian());

    assertQuiet(feed.run());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 5})
  void isQuietOnATinyNetwork(int sensors) {
    assertThat(new SimulatedFeed(Scenario.of(sensors, 3), 1500).run().alerts()).isEmpty();
  }

  @Test
  void isQuietOnSensorsThatHaveNothingInCommon() {
    SimulatedFeed feed = SimulatedFeed.of(1500);
    Random random = new Random(1);
    all(feed, 0, 1500, v -> random.nextGaussian());

    assertQuiet(feed.run());
  }

  @Test
  void isQuietOnVerySmoothSeries() {
    assertThat(SimulatedFeed.of(1500).smooth().run().alerts()).isEmpty();
  }
}
