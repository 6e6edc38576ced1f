package io.lrss.network.window;

import io.lrss.network.GraphResult;
import io.lrss.network.health.HealthMonitor;
import io.lrss.network.neighbours.CorrelatedSensors;
import io.lrss.network.neighbours.CorrelationTracker;
import io.lrss.network.sensor.Sensor;
import io.lrss.solver.Graph;
import io.lrss.solver.GraphLearner;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The graph that a network publishes: the solver's graph step, on distances that come from the
 * running correlations. For changes of unit variance, the squared distance is 2 (1 - r).
 */
final class CorrelationGraph {
  /**
   * With the solver's 1, every sensor gets nearly the same weighted degree, and so one that is the
   * best match of many is dropped by most of them.
   */
  private static final double DEGREE_WEIGHT = 0.3;

  /** A sensor with a match this close, a correlation of 0.3, is never left without an edge. */
  private static final double MAX_ATTACHED_DISTANCE = 0.7;

  /** The weight of that edge, as a share of the mean weight. */
  private static final double ATTACHED_WEIGHT = 0.2;

  private final double degree;
  private final CorrelationTracker correlations;
  private final HealthMonitor health;

  /** The latest graph and what it was learned from, which seldom changes from step to step. */
  private @Nullable Graph graph;

  private long learnedAt;
  private List<Sensor> learnedFor = List.of();
  private BitSet learnedActive = new BitSet();

  CorrelationGraph(double degree, CorrelationTracker correlations, HealthMonitor health) {
    this.correlations = correlations;
    this.health = health;
    this.degree = degree;
  }

  /** The graph on {@code sensors}, whose correlations were last updated at that step. */
  @SuppressWarnings("ReferenceEquality") // The table hands out a new list only when it changes.
  Graph of(List<Sensor> sensors, long updatedAt) {
    BitSet active = new BitSet();
    for (int i = 0; i < sensors.size(); i++) {
      Sensor sensor = sensors.get(i);
      active.set(
          i, !health.of(sensor).isNewcomer() && sensor.status() == GraphResult.Status.ACTIVE);
    }
    if (graph == null
        || learnedAt != updatedAt
        || learnedFor != sensors
        || !learnedActive.equals(active)) {
      Graph distances = distances(sensors, active);
      graph = attachLeftOut(new GraphLearner().learn(distances, degree, DEGREE_WEIGHT), distances);
      learnedAt = updatedAt;
      learnedFor = sensors;
      learnedActive = active;
    }
    return graph;
  }

  /**
   * Joins each sensor without an edge to its best match. The graph step spends all the weight on a
   * tight group, and so would call a sensor that follows the group loosely unrelated.
   */
  private static Graph attachLeftOut(Graph learned, Graph distances) {
    int n = learned.nodes();
    double[] weights = new double[distances.edges()];
    BitSet linked = new BitSet();
    int[] best = new int[n];
    Arrays.fill(best, -1);
    for (int pair = 0, e = 0; pair < weights.length; pair++) {
      int[] ends = {distances.source(pair), distances.target(pair)};
      if (e < learned.edges() && learned.source(e) == ends[0] && learned.target(e) == ends[1]) {
        weights[pair] = learned.weight(e++);
      }
      for (int end : ends) {
        linked.set(end, linked.get(end) || weights[pair] > 0);
        double shortest = best[end] < 0 ? MAX_ATTACHED_DISTANCE : distances.weight(best[end]);
        best[end] = distances.weight(pair) < shortest ? pair : best[end];
      }
    }
    for (int i = linked.nextClearBit(0); i < n; i = linked.nextClearBit(i + 1)) {
      if (best[i] >= 0) {
        weights[best[i]] = ATTACHED_WEIGHT * n / (2.0 * learned.edges());
      }
    }
    int[] kept = IntStream.range(0, weights.length).filter(pair -> weights[pair] > 0).toArray();
    double toTrace = n / (2 * Arrays.stream(weights).sum());
    return Graph.of(
        n,
        Arrays.stream(kept).map(distances::source).toArray(),
        Arrays.stream(kept).map(distances::target).toArray(),
        Arrays.stream(kept).mapToDouble(pair -> toTrace * weights[pair]).toArray());
  }

  /** The pairs of active sensors that are related by more than chance. */
  private Graph distances(List<Sensor> sensors, BitSet active) {
    int n = sensors.size();
    int count = 0;
    for (int i = active.nextSetBit(0); i >= 0; i = active.nextSetBit(i + 1)) {
      count += correlations.of(sensors.get(i)).related();
    }
    // A pair in the high half and its place among the distances in the low, to sort without boxes.
    long[] pairs = new long[count];
    double[] found = new double[count];
    count = 0;
    for (int i = active.nextSetBit(0); i >= 0; i = active.nextSetBit(i + 1)) {
      CorrelatedSensors known = correlations.of(sensors.get(i));
      for (int k = known.related() - 1; k >= 0; k--) {
        int j = known.sensor(k).index();
        if (active.get(j)) {
          double distance = 1 - known.correlation(k);
          pairs[count] = ((long) (Math.min(i, j) * n + Math.max(i, j)) << 32) | count;
          found[count++] = distance;
        }
      }
    }
    Arrays.sort(pairs, 0, count);
    int[] sources = new int[count];
    int[] targets = new int[count];
    double[] distances = new double[count];
    int edges = 0;
    for (int k = 0; k < count; k++) {
      int pair = (int) (pairs[k] >> 32);
      double distance = found[(int) pairs[k]];
      if (k > 0 && pairs[k - 1] >> 32 == pair) {
        distances[edges - 1] = Math.min(distances[edges - 1], distance);
      } else {
        sources[edges] = pair / n;
        targets[edges] = pair % n;
        distances[edges++] = distance;
      }
    }
    return Graph.of(
        n,
        Arrays.copyOf(sources, edges),
        Arrays.copyOf(targets, edges),
        Arrays.copyOf(distances, edges));
  }
}
