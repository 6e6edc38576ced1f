package example;

import io.lrss.solver.GlLrss;
import io.lrss.solver.Graph;
import io.lrss.solver.Solution;
import io.lrss.solver.SolverSettings;
import io.lrss.solver.WarmStart;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Learns a graph from a sliding window of noisy readings. */
public class SlidingGraph {
  public static void main(String[] args) {
    // Sensors by steps: two groups of four, each group following its own random walk.
    Random random = new Random(1);
    DMatrixRMaj readings = new DMatrixRMaj(8, 150);
    double[] walks = new double[2];
    for (int step = 0; step < 150; step++) {
      walks[0] += random.nextGaussian();
      walks[1] += random.nextGaussian();
      for (int sensor = 0; sensor < 8; sensor++) {
        readings.set(sensor, step, walks[sensor / 4] + 0.2 * random.nextGaussian());
      }
    }
    readings.set(5, 149, Double.NaN); // A missing reading.

    GlLrss solver = new GlLrss(SolverSettings.DEFAULTS.withDegree(3));
    Solution solution = solver.solve(CommonOps_DDRM.extract(readings, 0, 8, 0, 100));
    for (int first = 1; first <= 50; first++) {
      WarmStart start = solution.warmStart().slide(1);
      solution = solver.solve(CommonOps_DDRM.extract(readings, 0, 8, first, first + 100), start);
    }

    Graph graph = solution.graph();
    for (int e = 0; e < graph.edges(); e++) {
      System.out.printf("%d - %d: %.2f%n", graph.source(e), graph.target(e), graph.weight(e));
    }
    System.out.printf("filled in: %.1f, truth: %.1f%n", solution.value(5, 99), walks[1]);
  }
}
