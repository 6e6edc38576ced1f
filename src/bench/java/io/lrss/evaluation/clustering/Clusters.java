package io.lrss.evaluation.clustering;

import io.lrss.evaluation.methods.Eigendecomposition;
import io.lrss.evaluation.methods.Graphs;
import io.lrss.format.InputException;
import io.lrss.solver.Graph;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.ml.clustering.CentroidCluster;
import org.apache.commons.math3.ml.clustering.Clusterable;
import org.apache.commons.math3.ml.clustering.KMeansPlusPlusClusterer;
import org.apache.commons.math3.ml.distance.EuclideanDistance;
import org.apache.commons.math3.random.Well19937c;
import org.apache.commons.math3.util.MathArrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;

/** Splits sensors or steps into clusters, numbered from 0 in order of first appearance. Seeded. */
public final class Clusters {
  /** The dense eigenproblem takes about a minute at this size. */
  private static final int SENSORS = 2000;

  private static final int RESTARTS = 30;
  private static final int ROUNDS = 100;

  private record Point(int index, double[] place) implements Clusterable {
    @Override
    public double[] getPoint() {
      return place;
    }
  }

  private Clusters() {}

  /** Refuses a clustering of sensors that cannot be done, so that it can be said before solving. */
  public static void check(int clusters, int sensors) {
    if (sensors > SENSORS) {
      throw new InputException("clustering takes up to " + SENSORS + " sensors, not " + sensors);
    }
    checkCount(clusters, sensors, "sensors");
  }

  /**
   * Normalised spectral clustering, after Ng, Jordan and Weiss as given in U. von Luxburg, "A
   * tutorial on spectral clustering", 2007: k-means on the nodes' directions in the lowest
   * eigenvectors of the normalised Laplacian.
   */
  public static int[] ofGraph(Graph graph, int clusters) {
    check(clusters, graph.nodes());
    DMatrixRMaj laplacian = Graphs.normalizedLaplacian(graph);
    for (int i = 0; i < graph.nodes(); i++) {
      // Else each node without an edge would have eigenvalue 0, and use up a cluster.
      laplacian.set(i, i, 1);
    }
    DMatrixRMaj[] directions =
        CommonOps_DDRM.columnsToVector(Eigendecomposition.of(laplacian).lowest(clusters), null);
    Arrays.stream(directions).forEach(NormOps_DDRM::normalizeF);
    return kMeans(directions, clusters);
  }

  /** K-means on the columns of a signal. */
  static int[] ofSteps(DMatrixRMaj signal, int clusters) {
    checkCount(clusters, signal.numCols, "steps");
    return kMeans(CommonOps_DDRM.columnsToVector(signal, null), clusters);
  }

  /** Numbers equal things alike. */
  static int[] numbered(List<?> things) {
    Map<Object, Integer> numbers = new HashMap<>();
    return things.stream()
        .mapToInt(t -> numbers.computeIfAbsent(t, unseen -> numbers.size()))
        .toArray();
  }

  private static void checkCount(int clusters, int items, String noun) {
    if (clusters < 1 || clusters > items) {
      throw new InputException(
          "--clusters must be from 1 to the " + items + " " + noun + ", not " + clusters);
    }
  }

  private static int[] kMeans(DMatrixRMaj[] places, int clusters) {
    List<Point> points =
        IntStream.range(0, places.length).mapToObj(i -> new Point(i, places[i].data)).toList();
    var clusterer =
        new KMeansPlusPlusClusterer<Point>(
            clusters, ROUNDS, new EuclideanDistance(), new Well19937c(1));
    Integer[] best = new Integer[points.size()];
    double least = Double.POSITIVE_INFINITY;
    for (int restart = 0; restart < RESTARTS; restart++) {
      List<CentroidCluster<Point>> found = clusterer.cluster(points);
      Integer[] groups = new Integer[points.size()];
      double scatter = 0;
      for (int group = 0; group < found.size(); group++) {
        double[] centre = found.get(group).getCenter().getPoint();
        for (Point point : found.get(group).getPoints()) {
          groups[point.index()] = group;
          scatter += Math.pow(MathArrays.distance(point.place(), centre), 2);
        }
      }
      if (scatter < least) {
        least = scatter;
        best = groups;
      }
    }
    return numbered(Arrays.asList(best));
  }
}
