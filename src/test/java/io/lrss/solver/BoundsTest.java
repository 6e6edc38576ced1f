package io.lrss.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.lrss.linalg.Kernels;
import io.lrss.linalg.Matrix;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Random;
import java.util.Set;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a solve holds and does grows in step with the network, whatever the readings. */
class BoundsTest {
  private static DMatrixRMaj readings(String kind, int sensors, int steps) {
    DMatrixRMaj y = Windows.waves(1, sensors, steps, kind.equals("white noise") ? 0 : 5, 0.2);
    for (int i = 1; i < sensors && kind.equals("identical"); i++) {
      System.arraycopy(y.data, 0, y.data, i * steps, steps);
    }
    return kind.equals("patchy") ? Windows.withGaps(y, 1, 0.1) : y;
  }

  @ParameterizedTest
  @CsvSource({
    "low rank, 200, 1200",
    "identical, 200, 1200",
    "white noise, 200, 1200",
    "patchy, 200, 1200",
    "low rank, 0, 1200",
    "identical, 0, 1200",
    "patchy, 200, 40"
  })
  void theWorkspaceStaysWithinItsEstimateWhileTheWindowGrows(String kind, int memory, int sensors)
      throws IllegalAccessException {
    DMatrixRMaj y = readings(kind, sensors, 40);
    GlLrss solver = new GlLrss(SolverSettings.DEFAULTS.withMemory(memory));
    WarmStart warm = null;
    for (int steps = 20; steps <= 40; steps += 4) {
      Solution solution = solver.solve(Windows.columns(y, 0, steps), warm);
      Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());

      assertThat(arrayBytes(new Object[] {solver, solution, warm}, seen))
          .as("%d steps", steps)
          .isBetween(8L * sensors * steps, GlLrss.workspaceBytes(sensors, steps));
      warm = solution.warmStart();
    }
  }

  private static long arrayBytes(Object object, Set<Object> seen) throws IllegalAccessException {
    if (object == null || !seen.add(object)) {
      return 0;
    }
    if (object instanceof double[] || object instanceof long[]) {
      return 8L * Array.getLength(object);
    }
    if (object instanceof int[] || object instanceof float[]) {
      return 4L * Array.getLength(object);
    }
    long bytes = 0;
    if (object instanceof Object[] parts) {
      for (Object part : parts) {
        bytes += arrayBytes(part, seen);
      }
    } else if (object.getClass().getName().startsWith("io.lrss.")) {
      for (Field field : object.getClass().getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers()) && !field.getType().isPrimitive()) {
          field.setAccessible(true);
          bytes += arrayBytes(field.get(object), seen);
        }
      }
    }
    return bytes;
  }

  @Test
  void identicalSensorsDoNotAllRememberTheSameFew() {
    Graph pairs =
        new GlLrss(SolverSettings.DEFAULTS.withMemory(200))
            .solve(readings("identical", 600, 20))
            .correlations();
    int[] degrees = new int[600];
    for (int e = 0; e < pairs.edges(); e++) {
      degrees[pairs.source(e)]++;
      degrees[pairs.target(e)]++;
    }
    assertThat(Arrays.stream(degrees).max().orElseThrow()).isBetween(16, 100);
  }

  @Test
  void aDualVectorThatReachesEveryPairListsFewAndEndsAtTheSameGraph() {
    int size = 1500;
    Random random = new Random(1);
    Matrix points = new Matrix().zero(size, 3);
    for (int k = 0; k < 3 * size; k++) {
      points.set(k / 3, k % 3, random.nextDouble());
    }
    Distances distances = new Distances(Kernels.best());
    distances.setGroups(new int[size]);
    distances.limitPairs(6);
    distances.ofRows(points);
    GraphStep step = new GraphStep(distances);
    step.start(size, 1e-9);
    step.solveForEdges(3 * size);
    Graph expected = step.graph();

    double[] high = new double[size];
    Arrays.fill(high, 10 * step.sharpness());
    Pairs listed = new Pairs();
    assertThat(distances.within(high, step.sharpness(), 0.1, listed)).isNegative();
    assertThat(listed.size).isBetween(size, 250_000);

    step.resume(high, 3 * size, step.sharpness(), 1e-9);
    step.solve();
    assertThat(step.graph().changeFrom(expected)).isCloseTo(0, within(1e-6));
    assertThat(expected.scaled(1.1).changeFrom(expected)).isCloseTo(0.095, within(1e-3));
  }

  @Test
  void aLargeWindowWithAMemoryIsLeftForTheNextSolveToFinish() {
    SolverSettings endless = SolverSettings.DEFAULTS.withMemory(200).withTolerance(1e-300);
    DMatrixRMaj y = readings("low rank", 4000, 21);
    GlLrss solver = new GlLrss(SolverSettings.DEFAULTS.withMemory(200));
    WarmStart warm = solver.solve(Windows.columns(y, 0, 20)).warmStart();

    Solution solution = solver.solve(endless, y, new BitSet(), warm);

    assertThat(solution.converged()).isFalse();
    assertThat(solution.iterations()).isBetween(30, 500);
  }
}
