package io.lrss.network.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.lrss.SharedData;
import io.lrss.network.DenoisedStep;
import io.lrss.network.GraphResult;
import io.lrss.network.Step;
import io.lrss.simulation.Scenario;
import io.lrss.simulation.SimulatedNetwork;
import io.lrss.solver.Correlation;
import io.lrss.solver.GlLrss;
import io.lrss.solver.SolverSettings;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NetworkTrackerTest {
  private static final WindowSettings SHORT = WindowSettings.DEFAULTS.withWindow(30, 10);

  @ParameterizedTest
  @CsvSource({"1,0,75", "1,5,75", "7,3,75", "30,0,75", "1,29,75", "1,0,9", "4,2,1"})
  void everyStepIsDenoisedOnceAndInOrder(int slide, int lag, int steps) {
    Feed feed = Feed.simulated(6, steps);
    Outcome outcome = feed.run(SHORT.withSlide(slide).withLag(lag));

    assertThat(outcome.denoised)
        .map(DenoisedStep::time)
        .isEqualTo(feed.steps().stream().map(Step::time).toList());
    for (int t = 0; t < steps; t++) {
      assertThat(outcome.denoised.get(t).raw()).isEqualTo(feed.steps().get(t).values());
      assertThat(outcome.value("s03", t)).isCloseTo(feed.value("s03", t), within(1.0));
    }
  }

  @Test
  void theWindowGrowsAndThenSlidesFromAWarmStart() {
    Outcome outcome = Feed.simulated(6, 50).run(SHORT);

    assertThat(outcome.graphs).hasSize(41);
    assertThat(outcome.graphAt(9).steps()).isEqualTo(10);
    assertThat(outcome.graphAt(9).solver().warm()).isFalse();
    assertThat(outcome.graphAt(29).from()).isEqualTo(Feed.time(0));
    assertThat(outcome.graphAt(49).from()).isEqualTo(Feed.time(20));
    assertThat(outcome.graphAt(49).steps()).isEqualTo(30);
    assertThat(outcome.graphs.subList(1, 41)).allMatch(graph -> graph.solver().warm());
  }

  @Test
  void slideAndGraphEveryThinTheGraphs() {
    Outcome outcome = Feed.simulated(6, 50).run(SHORT.withSlide(4).withGraphEvery(3));
    assertThat(outcome.graphs).map(g -> Outcome.step(g.time())).containsExactly(9L, 21L, 33L, 45L);
  }

  @Test
  void aLagHoldsStepsBackUntilTheEndAndTheFeedMayGoOnAfterIt() {
    List<Step> steps = Feed.simulated(6, 50).steps();
    NetworkTracker tracker = new NetworkTracker(Feed.NETWORK, SHORT.withLag(4));
    Outcome outcome = new Outcome();

    outcome.feed(tracker, steps.subList(0, 9));
    assertThat(outcome.denoised).isEmpty();
    outcome.feed(tracker, steps.subList(9, 40));
    assertThat(outcome.denoised).hasSize(36);
    outcome.finish(tracker);
    outcome.finish(tracker);
    assertThat(outcome.denoised).hasSize(40);
    outcome.feed(tracker, steps.subList(40, 50));
    assertThat(outcome.denoised).map(DenoisedStep::time).hasSize(46).doesNotHaveDuplicates();
  }

  @Test
  void plainGivesTheSolversOwnAnswerForTheWindowSpikesAndAll() {
    SolverSettings plain =
        SolverSettings.DEFAULTS
            .withPlain(true)
            .withAlpha(0.1)
            .withBeta(1)
            .withGamma(1)
            .withTolerance(1e-9);
    DMatrixRMaj table = new SimulatedNetwork(Scenario.of(6, 1)).nextMatrix(75);
    table.set(2, 60, 85);
    IntStream.range(20, 75).forEach(t -> table.set(4, t, 15));

    Outcome outcome = new Feed(table).run(SHORT.withSolver(plain));

    DMatrixRMaj last = CommonOps_DDRM.extract(table, 0, 6, 45, 75);
    DMatrixRMaj cold = new GlLrss(plain).solve(last).signal();
    assertThat(outcome.denoised.get(74).values())
        .containsExactly(CommonOps_DDRM.extractColumn(cold, 29, null).data, within(1e-4));
    assertThat(outcome.imputedCount()).isZero();
    assertThat(outcome.alerts).isEmpty();
  }

  @Test
  void aListOfCorrelationsFollowsTheNamesWithDigitsAsNumbers() {
    WindowSettings listed = withCorrelation(Correlation.diagonal(0.1, 1, 0.5, 0.9));
    Outcome padded = Feed.rooms(4, 40).omit("s02", 5, 40).run(listed);
    Outcome unpadded =
        Feed.rooms(4, 40)
            .rename("s01", "n8")
            .rename("s02", "n9")
            .rename("s03", "n10")
            .rename("s04", "n011")
            .omit("n9", 5, 40)
            .run(listed);
    Outcome otherOrder =
        Feed.rooms(4, 40)
            .omit("s02", 5, 40)
            .run(withCorrelation(Correlation.diagonal(0.9, 0.5, 1, 0.1)));

    assertThat(unpadded.value("n8", 39)).isCloseTo(padded.value("s01", 39), within(1e-6));
    assertThat(otherOrder.value("s01", 39)).isNotCloseTo(padded.value("s01", 39), within(1e-4));
  }

  @Test
  void aListOfAnotherLengthGivesWayToEstimatedCorrelations() {
    Feed feed = Feed.simulated(4, 40);
    assertThat(feed.run(withCorrelation(Correlation.diagonal(0.1, 1))).transcript())
        .isEqualTo(feed.run(withCorrelation(Correlation.auto())).transcript());
  }

  private static WindowSettings withCorrelation(Correlation correlation) {
    return SHORT.withSolver(SolverSettings.DEFAULTS.withCorrelation(correlation));
  }

  @Test
  void settingsThatWouldLoseStepsAreRefusedByName() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SHORT.withSlide(20).withLag(11))
        .withMessageContainingAll("slide (20)", "lag (11)", "window (30)");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SHORT.withGraphEvery(0))
        .withMessageContaining("graph-every");
  }

  @Test
  void aWindowShorterThanTheDefaultMinimumIsSolvedOnceFull() {
    Outcome outcome = Feed.simulated(4, 10).run(WindowSettings.DEFAULTS.withWindow(8, 20));
    assertThat(outcome.graphs).map(GraphResult::steps).containsExactly(8, 8, 8);
  }

  @ParameterizedTest
  @CsvSource({
    "beijing-pm25, 1300, 1600",
    "brittany-temperature, 0, 200",
    "brittany-temperature-gaps, 0, 744",
    "canada-temperature, 0, 200",
    "china-temperature, 480, 600",
    "dancer-x, 0, 40",
    "dancer-y, 0, 40",
    "dancer-z, 0, 40",
    "germany-pm10, 0, 200",
    "germany-pm10-churn, 0, 1600",
    "ireland-wind, 0, 200"
  })
  void realNetworksGiveFiniteOutputAndGraphsOfTraceN(String name, int from, int to) {
    DMatrixRMaj table = SharedData.matrix("data/" + name + ".csv");
    Outcome outcome =
        new Feed(CommonOps_DDRM.extract(table, 0, table.numRows, from, to))
            .run(WindowSettings.DEFAULTS.withSlide(4));

    assertThat(outcome.denoised).hasSize(to - from);
    assertThat(outcome.isFinite()).isTrue();
    assertThat(outcome.graphs)
        .filteredOn(result -> result.graph().edges() > 0)
        .isNotEmpty()
        .allSatisfy(
            result ->
                assertThat(CommonOps_DDRM.trace(result.graph().laplacian()))
                    .isCloseTo(result.nodes().size(), within(1e-6)));
  }
}
