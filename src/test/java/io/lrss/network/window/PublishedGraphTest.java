package io.lrss.network.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.lrss.network.GraphResult;
import io.lrss.simulation.Scenario;
import io.lrss.simulation.SimulatedNetwork;
import io.lrss.solver.GlLrss;
import io.lrss.solver.Solution;
import io.lrss.solver.SolverSettings;
import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An edge means that two sensors move together. */
class PublishedGraphTest {
  private static final int STEPS = 500;
  private static final int LAST = STEPS - 1;
  private static final WindowSettings SETTINGS = WindowSettings.DEFAULTS.withSlide(10);

  /**
   * Three groups of four that each follow a walk of their own, in units a thousand times apart, and
   * two quiet sensors that follow nothing. From a step on, the first sensor follows the last group.
   */
  private static Feed groups(int steps, int movedAt) {
    Random random = new Random(1);
    double[][] walks = new double[3][steps];
    for (double[] walk : walks) {
      for (int t = 1; t < steps; t++) {
        walk[t] = walk[t - 1] + random.nextGaussian();
      }
    }
    return Feed.of(
        14,
        steps,
        (i, t) -> {
          double noise = 0.3 * random.nextGaussian();
          if (i == 0 && t >= movedAt) {
            return walks[0][movedAt] + walks[2][t] - walks[2][movedAt] + noise;
          }
          return i < 12 ? Math.pow(1000, -(i % 4)) * (walks[i / 4][t] + noise) : 5 + 1e-3 * noise;
        });
  }

  private static int group(String sensor) {
    return (Integer.parseInt(sensor.substring(1)) - 1) / 4;
  }

  @Test
  void edgesJoinSensorsThatMoveTogetherWhateverTheirUnitsAndNoOthers() {
    Feed feed = groups(STEPS, STEPS);
    Outcome outcome = feed.run(SETTINGS);

    assertThat(outcome.edges(LAST).keySet())
        .allMatch(ends -> group(ends.get(0)) == group(ends.get(1)));
    assertThat(feed.sensors())
        .allMatch(sensor -> outcome.degree(sensor, LAST) > 0 == group(sensor) < 3);
  }

  @Test
  void aSensorThatFollowsATightGroupLooselyHasAnEdge() {
    Random random = new Random(2);
    Feed feed = Feed.rooms(16, STEPS).change("s06", 0, STEPS, v -> v + random.nextGaussian());
    Outcome outcome = feed.run(SETTINGS);

    assertThat(outcome.degree("s06", LAST)).isGreaterThan(0.01);
    assertThat(feed.sensors())
        .allMatch(other -> outcome.degree(other, LAST) >= outcome.degree("s06", LAST));
  }

  @Test
  void sensorsThatAreAllUnrelatedHaveNoEdge() {
    Random random = new Random(1);
    Outcome outcome = Feed.of(8, STEPS, (i, t) -> random.nextGaussian()).run(SETTINGS);
    assertThat(outcome.edges(LAST)).isEmpty();
  }

  @Test
  void aSensorThatIsMovedGetsItsNewNeighboursWithinTwoWindows() {
    Outcome outcome = groups(780, 580).run(SETTINGS);

    assertThat(outcome.edges(779).keySet())
        .filteredOn(ends -> ends.contains("s01"))
        .isNotEmpty()
        .allMatch(ends -> group(ends.get(1)) == 2);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 300})
  void theEdgesAndTheValuesAreThoseOfOneWarmStartedSolve(int memory) {
    DMatrixRMaj table = new SimulatedNetwork(Scenario.of(12, 1)).nextMatrix(180);
    // A stated alpha leaves the solver's values as they are.
    SolverSettings settings = SolverSettings.DEFAULTS.withAlpha(0.3);
    Outcome outcome =
        new Feed(table)
            .run(
                WindowSettings.DEFAULTS
                    .withSolver(settings)
                    .withGraph(new GraphSettings(memory, List.of())));

    GlLrss solver = new GlLrss(settings.withMemory(memory));
    Solution solution = solver.solve(CommonOps_DDRM.extract(table, 0, 12, 0, 20));
    for (int end = 21; end <= table.numCols; end++) {
      int steps = Math.min(100, end);
      solution =
          solver.solve(
              CommonOps_DDRM.extract(table, 0, 12, end - steps, end),
              solution.warmStart().slide(end > 100 ? 1 : 0));
      GraphResult published = outcome.graphAt(end - 1);
      // Where a sensor has no edge, the published weights still sum to the number of sensors.
      DMatrixRMaj expected = solution.graph().laplacian();
      CommonOps_DDRM.scale(12 / CommonOps_DDRM.trace(expected), expected);
      assertThat(published.graph().laplacian().data)
          .as("step %d", end)
          .containsExactly(expected.data, within(1e-12));
      assertThat(published.parameters()).isEqualTo(solution.parameters());
    }
    assertThat(outcome.value("s05", table.numCols - 1)).isEqualTo(solution.value(4, 99));
  }

  @Test
  void aStatedBetaGivesTheWindowsGraphInWhichEverySensorHasAnEdge() {
    Feed feed = groups(100, 100);
    Outcome outcome = feed.run(SETTINGS.withSolver(SolverSettings.DEFAULTS.withBeta(1e6)));
    assertThat(List.of("s13", "s14")).allMatch(sensor -> outcome.degree(sensor, 99) > 0);
  }
}
