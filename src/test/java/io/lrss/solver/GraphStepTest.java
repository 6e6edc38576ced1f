package io.lrss.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.lrss.linalg.Kernels;
import io.lrss.linalg.Matrix;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;

class GraphStepTest {
  private final Distances distances = new Distances(Kernels.best());
  private final GraphStep step = new GraphStep(distances);

  /**
   * On the simplex of weights, every edge has the same slope, and no absent edge has a lower one.
   */
  @Property(seed = "1")
  void theAnswerMeetsTheOptimalityConditions(
      @ForAll @IntRange(min = 2, max = 70) int nodes,
      @ForAll @IntRange(min = -3, max = 3) int decade) {
    double sharpness = Math.pow(10, decade);
    step.start(nodes, 1e-11);
    step.setSharpness(sharpness);
    // The second solve starts from a dual that fits quite other distances.
    for (int seed = 0; seed < 2; seed++) {
      DMatrixRMaj z = scatter(nodes, seed);
      step.solve();
      DMatrixRMaj l = step.graph().laplacian();
      double lowest = Double.POSITIVE_INFINITY;
      double highestOnAnEdge = Double.NEGATIVE_INFINITY;
      for (int i = 0; i < nodes; i++) {
        for (int j = 0; j < i; j++) {
          double slope = 2 * sharpness * z.get(i, j) + l.get(i, i) + l.get(j, j) - 2 * l.get(i, j);
          lowest = Math.min(lowest, slope);
          highestOnAnEdge = Math.max(highestOnAnEdge, l.get(i, j) < 0 ? slope : 0);
        }
      }
      assertThat(highestOnAnEdge).isCloseTo(lowest, within(1e-7 * (1 + sharpness)));
      assertThat(Windows.error(new GraphLearner().learn(z, 1 / (4 * sharpness)).laplacian(), l))
          .isLessThan(1e-4);
    }
  }

  @Property(seed = "2", tries = 50)
  void theSearchFindsTheWantedDegree(
      @ForAll @IntRange(min = 3, max = 120) int nodes,
      @ForAll @IntRange(min = 1, max = 15) int degree) {
    scatter(nodes, degree);
    int wanted = GraphStep.edgesFor(nodes, degree);
    step.start(nodes, 1e-8);

    step.solveForEdges(wanted);

    assertThat(step.graph().edges()).isCloseTo(wanted, within(1 + wanted / 50));
  }

  /** Gives the step random points, and returns their squared distances. */
  private DMatrixRMaj scatter(int nodes, long seed) {
    Random random = new Random(seed);
    Matrix points = new Matrix().zero(nodes, 3);
    DMatrixRMaj z = new DMatrixRMaj(nodes, nodes);
    for (int i = 0; i < nodes; i++) {
      for (int k = 0; k < 3; k++) {
        points.set(i, k, random.nextGaussian());
        for (int j = 0; j < i; j++) {
          z.add(i, j, Math.pow(points.get(i, k) - points.get(j, k), 2));
          z.set(j, i, z.get(i, j));
        }
      }
    }
    distances.setGroups(new int[nodes]);
    distances.ofRows(points);
    return z;
  }
}
