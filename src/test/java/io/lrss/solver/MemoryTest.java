package io.lrss.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.lrss.linalg.Kernels;
import io.lrss.linalg.Matrix;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MemoryTest {
  private static final int WINDOW = 50;
  private static final int SLIDE = 5;
  private static final SolverSettings REMEMBERS =
      SolverSettings.DEFAULTS.withDegree(3).withMemory(300);

  /** Teams of four sensors, each with a random walk of its own, in units ten times apart. */
  private static DMatrixRMaj teams(int count, int steps) {
    Random random = new Random(1);
    DMatrixRMaj y = new DMatrixRMaj(4 * count, steps);
    double[] walks = new double[count];
    for (int t = 0; t < steps; t++) {
      Arrays.setAll(walks, k -> walks[k] + random.nextGaussian());
      for (int i = 0; i < y.numRows; i++) {
        y.set(i, t, Math.pow(10, i % 4) * (walks[i / 4] + 0.3 * random.nextGaussian()));
      }
    }
    return y;
  }

  /** From a step on, the first sensor follows the last. */
  private static DMatrixRMaj moved(DMatrixRMaj y, int from) {
    int last = y.numRows - 4;
    double offset = y.get(0, from) - y.get(last, from);
    for (int t = from; t < y.numCols; t++) {
      y.set(0, t, y.get(last, t) + offset);
    }
    return y;
  }

  private static Solution stream(SolverSettings settings, DMatrixRMaj y) {
    return stream(settings, y, UnaryOperator.identity());
  }

  private static Solution stream(
      SolverSettings settings, DMatrixRMaj y, UnaryOperator<WarmStart> between) {
    GlLrss solver = new GlLrss(settings);
    Solution solution = solver.solve(Windows.columns(y, 0, WINDOW));
    for (int first = SLIDE; first + WINDOW <= y.numCols; first += SLIDE) {
      solution =
          solver.solve(
              Windows.columns(y, first, WINDOW), between.apply(solution.warmStart()).slide(SLIDE));
    }
    return solution;
  }

  private static List<Integer> neighbours(Graph graph, int node) {
    DMatrixRMaj laplacian = graph.laplacian();
    return IntStream.range(0, graph.nodes())
        .filter(j -> laplacian.get(node, j) < 0)
        .boxed()
        .toList();
  }

  private static byte[] bytes(WarmStart start) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      start.write(new DataOutputStream(bytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static WarmStart storedAndRead(WarmStart start) {
    try {
      return WarmStart.read(new DataInputStream(new ByteArrayInputStream(bytes(start))));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void aMemoryOfNoStepsOrInAPlainSolveChangesNoBit() {
    DMatrixRMaj y = teams(3, 80);
    SolverSettings plain = SolverSettings.DEFAULTS.withPlain(true);

    assertThat(bytes(stream(SolverSettings.DEFAULTS.withMemory(0), y).warmStart()))
        .isEqualTo(bytes(stream(SolverSettings.DEFAULTS, y).warmStart()));
    assertThat(bytes(stream(plain.withMemory(300), y).warmStart()))
        .isEqualTo(bytes(stream(plain, y).warmStart()));
  }

  @Test
  void changesThatHaveLeftTheWindowCountUntilTheyAreForgotten() {
    DMatrixRMaj y = moved(teams(3, 460), 400);
    int[] step = {WINDOW};

    Graph remembered = stream(REMEMBERS, y).graph();
    Graph forgotten =
        stream(REMEMBERS, y, start -> (step[0] += SLIDE) == 420 ? start.forget(0) : start).graph();

    assertThat(neighbours(remembered, 0)).noneMatch(other -> other >= 8);
    assertThat(neighbours(forgotten, 0)).isNotEmpty().allMatch(other -> other >= 8);
    assertThat(neighbours(stream(REMEMBERS.withMemory(20), moved(teams(3, 520), 400)).graph(), 0))
        .isNotEmpty()
        .allMatch(other -> other >= 8);
  }

  @Test
  void aSensorThatIsFlatKeepsItsEdgesAndOneThatIsAwayGetsThemBack() {
    DMatrixRMaj y = teams(3, 400);
    for (int t = 300; t < 400; t++) {
      y.set(1, t, 7);
      y.set(5, t, Double.NaN);
    }

    Solution away = stream(REMEMBERS, y);
    DMatrixRMaj back = Windows.columns(y, 350, WINDOW);
    back.set(5, WINDOW - 1, 3);

    assertThat(neighbours(away.graph(), 1)).isNotEmpty().allMatch(other -> other < 4);
    assertThat(away.value(1, WINDOW - 1)).isEqualTo(7);
    assertThat(neighbours(away.graph(), 5)).isEmpty();
    assertThat(away.value(5, 0)).isNaN();
    assertThat(neighbours(new GlLrss(REMEMBERS).solve(back, away.warmStart()).graph(), 5))
        .isNotEmpty()
        .allMatch(other -> other / 4 == 1);
  }

  @Test
  void aWildChangeThatTwoStrangersShareDoesNotJoinThem() {
    DMatrixRMaj y = teams(3, 300);
    for (int t = 20; t < y.numCols; t += 45) {
      y.add(0, t, 12);
      y.add(8, t, 12);
    }

    assertThat(neighbours(stream(REMEMBERS, y).graph(), 0))
        .isNotEmpty()
        .allMatch(other -> other < 4);
  }

  @Test
  void itFollowsItsRowsWhenTheyAreReordered() {
    DMatrixRMaj y = teams(3, 200);
    Solution last = stream(REMEMBERS, y);
    int[] former = {11, 10, 9, 8, 3, 2, 1, 0, -1};
    DMatrixRMaj next = new DMatrixRMaj(former.length, WINDOW);
    for (int t = 0; t < WINDOW; t++) {
      for (int row = 0; row < former.length; row++) {
        next.set(row, t, row == 0 ? 1 : y.get(former[row] < 0 ? 5 : former[row], 150 + t));
      }
    }

    Graph graph = new GlLrss(REMEMBERS).solve(next, last.warmStart().reorder(former)).graph();

    assertThat(neighbours(graph, 0)).isNotEmpty().allMatch(other -> other < 4);
  }

  @Test
  void aStoredCopyGivesTheSameBits() {
    DMatrixRMaj y = Windows.withGaps(teams(6, 150), 1, 0.05);

    assertThat(bytes(stream(REMEMBERS, y, MemoryTest::storedAndRead).warmStart()))
        .isEqualTo(bytes(stream(REMEMBERS, y).warmStart()));
  }

  @Test
  void correlationsFromElsewhereServeAsAMemory() {
    DMatrixRMaj y = moved(teams(3, 400), 350);
    Graph known = stream(REMEMBERS, Windows.columns(y, 0, 350)).correlations();
    DMatrixRMaj window = Windows.columns(y, 350, WINDOW);
    WarmStart start = new GlLrss(SolverSettings.DEFAULTS).solve(window).warmStart();

    assertThat(neighbours(new GlLrss(REMEMBERS).solve(window, start).graph(), 0))
        .allMatch(other -> other >= 8);
    assertThat(
            neighbours(new GlLrss(REMEMBERS).solve(window, start.remember(known, 300)).graph(), 0))
        .containsAnyOf(1, 2, 3);
  }

  @Test
  void itHoldsAFewPairsForEachSensor() {
    assertThat(stream(REMEMBERS, teams(75, 70)).correlations().edges())
        .isBetween(300 * 8, 300 * 16);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 300})
  void onlyRowsOfOneGroupAreJoined(int memory) {
    DMatrixRMaj y = teams(3, 100);
    int[] groups = IntStream.range(0, 12).map(row -> row == 11 ? 2 : row % 2).toArray();
    SolverSettings settings = REMEMBERS.withMemory(memory);

    Graph graph = stream(settings.withGroups(groups), y).graph();
    Solution apart = stream(settings.withGroups(IntStream.range(0, 12).toArray()), y);

    assertThat(IntStream.range(0, graph.edges()))
        .isNotEmpty()
        .allMatch(e -> groups[graph.source(e)] == groups[graph.target(e)]);
    assertThat(apart.graph().edges()).isZero();
    assertThat(apart.value(0, WINDOW - 1)).isCloseTo(y.get(0, 99), within(1.5));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> stream(settings.withGroups(0, 1), y))
        .withMessageContaining("groups for 2 sensors");
  }

  /** The term is quadratic, so its gradient at x, times v, is half of q(x + v) - q(x - v). */
  @Test
  void theGradientIsThatOfTheWeightedChanges() {
    Kernels kernels = Kernels.best();
    DMatrixRMaj y = teams(2, WINDOW);
    y.add(2, 20, 1e4);
    Window window = new Window(kernels);
    window.read(y, new BitSet(), REMEMBERS);
    window.standardise(window.ranges());
    Differences differences = new Differences(kernels);
    differences.prepare(Correlation.scalar(1), window);
    Matrix cells = new Matrix();
    differences.apply(window.y(), Differences.Start.DROP, cells);
    ChangeWeights weights = new ChangeWeights(kernels);
    weights.measure(cells, true);
    Arrays.fill(cells.data(), 1);
    weights.clip(cells);
    Graph graph = new GlLrss(SolverSettings.DEFAULTS).solve(y).graph();
    SparseLaplacian laplacian = new SparseLaplacian(kernels);
    laplacian.set(graph, weights.factors());
    Matrix stepped = new Matrix();

    new SmoothTerms(kernels, window, differences, laplacian, weights)
        .descend(
            window.y(),
            new Regularization(Fidelity.LEVEL, Differences.Start.DROP, 1, 0, false),
            1,
            stepped);

    assertThat(cells.get(2, 20)).isLessThan(0.7);
    for (int i = 0; i < y.numRows; i++) {
      for (int t = 18; t < 23; t++) {
        double at = window.y().get(i, t);
        window.y().set(i, t, at + 1);
        double above = roughness(window.y(), cells, weights.factors(), graph);
        window.y().set(i, t, at - 1);
        double below = roughness(window.y(), cells, weights.factors(), graph);
        window.y().set(i, t, at);
        assertThat(at - stepped.get(i, t)).isCloseTo((above - below) / 2, within(1e-9));
      }
    }
  }

  private static double roughness(Matrix x, Matrix cells, double[] factors, Graph graph) {
    DMatrixRMaj changes = new DMatrixRMaj(x.rows(), x.cols());
    for (int i = 0; i < x.rows(); i++) {
      for (int t = 1; t < x.cols(); t++) {
        changes.set(i, t, factors[i] * cells.get(i, t) * (x.get(i, t) - x.get(i, t - 1)));
      }
    }
    DMatrixRMaj pull = CommonOps_DDRM.mult(graph.laplacian(), changes, null);
    return CommonOps_DDRM.elementSum(CommonOps_DDRM.elementMult(changes, pull, null));
  }
}
