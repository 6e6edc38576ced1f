package io.lrss.solver;

import java.util.Arrays;

/**
 * The graph step on a given list of pairs, solved exactly through its dual. With C = sharpness Z,
 * where sharpness = alpha / (4 beta), and m the mean of the dual vector u:
 *
 * <pre>
 *   w(i, j)  = max(0, u(i) + u(j) - C(i, j))
 *   f(u)     = 1/2 sum over pairs of w² + |u - m|² - N m
 *   gradient = W 1 + 2 (u - m) - 1
 *   Hessian  = A + diag(A 1 + 2) - (2 / N) 1 1'       A is the 0/1 pattern of W
 * </pre>
 *
 * f is piecewise quadratic, so Newton's method ends once it has the right pattern. The Hessian is
 * sparse plus rank one, and is solved by conjugate gradients.
 */
final class GraphDual {
  private static final int MAX_NEWTON_STEPS = 100;

  private double[] gradient = new double[0];
  private double[] diagonal = gradient;
  private double[] step = gradient;
  private double[] direction = gradient;
  private double[] image = gradient;
  private double[] slack = gradient;
  private int[] ends = new int[0];
  private int edges;
  private int nodes;
  private double dualPenalty;

  GraphDual() {
    this(1);
  }

  /** With the squared degrees in the penalty multiplied by a weight, which divides each 2 above. */
  GraphDual(double degreeWeight) {
    setDegreeWeight(degreeWeight);
  }

  void setDegreeWeight(double degreeWeight) {
    dualPenalty = 2 / degreeWeight;
  }

  /** Moves u to the minimum, until no degree is off by more than the accuracy. Needs a pair. */
  void minimise(Pairs pairs, double sharpness, double[] u, double accuracy) {
    reserve(u.length, pairs.size);
    for (int round = 0; ; round++) {
      double error = linearise(pairs, sharpness, u);
      if (edges == 0) {
        lift(pairs, u);
        error = linearise(pairs, sharpness, u);
      }
      // A large u, as a sharp graph has, limits how exactly the weights can be told.
      if (error <= Math.max(accuracy, 64 * Math.ulp(u[0])) || round == MAX_NEWTON_STEPS) {
        return;
      }
      newtonStep(Math.max(accuracy / 2, error * 0.01));
      double length = stepLength(pairs);
      for (int i = 0; i < nodes; i++) {
        u[i] += length * step[i];
      }
    }
  }

  /** The number of pairs with a weight, after {@link #minimise}. */
  int edges() {
    return edges;
  }

  /** A pair's weight after {@link #minimise}, or how far it is from having one, as a negative. */
  double slack(int pair) {
    return slack[pair];
  }

  /** The graph after {@link #minimise}, with its trace made exactly N. */
  Graph graph(Pairs pairs) {
    int[] sources = new int[edges];
    int[] targets = new int[sources.length];
    double[] weights = new double[sources.length];
    double total = 0;
    for (int k = 0, e = 0; k < pairs.size; k++) {
      if (slack[k] > 0) {
        sources[e] = pairs.first[k];
        targets[e] = pairs.second[k];
        weights[e++] = slack[k];
        total += slack[k];
      }
    }
    double toTrace = nodes / (2 * total);
    for (int e = 0; e < weights.length; e++) {
      weights[e] *= toTrace;
    }
    return new Graph(nodes, sources, targets, weights);
  }

  private void reserve(int nodeCount, int pairCount) {
    nodes = nodeCount;
    if (gradient.length < nodes) {
      gradient = new double[nodes];
      diagonal = new double[nodes];
      step = new double[nodes];
      direction = new double[nodes];
      image = new double[nodes];
    }
    if (slack.length < pairCount) {
      slack = new double[2 * pairCount];
      ends = new int[4 * pairCount];
    }
  }

  /** Fills the gradient and the pattern, and returns the gradient's largest entry. */
  private double linearise(Pairs pairs, double sharpness, double[] u) {
    double mean = sum(u) / nodes;
    for (int i = 0; i < nodes; i++) {
      gradient[i] = dualPenalty * (u[i] - mean) - 1;
      diagonal[i] = dualPenalty;
    }
    int count = 0;
    for (int k = 0; k < pairs.size; k++) {
      int i = pairs.first[k];
      int j = pairs.second[k];
      double weight = u[i] + u[j] - sharpness * pairs.distance[k];
      slack[k] = weight;
      if (weight > 0) {
        gradient[i] += weight;
        gradient[j] += weight;
        diagonal[i]++;
        diagonal[j]++;
        ends[count++] = i;
        ends[count++] = j;
      }
    }
    edges = count / 2;
    return largest(gradient);
  }

  /** Without an edge the Hessian is singular, so raises u until the closest pair has one. */
  private void lift(Pairs pairs, double[] u) {
    double closest = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < pairs.size; k++) {
      closest = Math.max(closest, slack[k]);
    }
    double rise = (0.1 - closest * (1 + 1e-14)) / 2;
    for (int i = 0; i < nodes; i++) {
      u[i] += rise;
    }
  }

  /** Solves Hessian step = -gradient, with the diagonal as preconditioner; uses up the gradient. */
  private void newtonStep(double accuracy) {
    Arrays.fill(step, 0, nodes, 0);
    double energy = 0;
    for (int i = 0; i < nodes; i++) {
      direction[i] = -gradient[i] / diagonal[i];
      energy -= direction[i] * gradient[i];
    }
    for (int round = 0; round < nodes + 20; round++) {
      double shared = dualPenalty * sum(direction) / nodes;
      for (int i = 0; i < nodes; i++) {
        image[i] = diagonal[i] * direction[i] - shared;
      }
      for (int e = 0; e < 2 * edges; e += 2) {
        image[ends[e]] += direction[ends[e + 1]];
        image[ends[e + 1]] += direction[ends[e]];
      }
      double curvature = 0;
      for (int i = 0; i < nodes; i++) {
        curvature += direction[i] * image[i];
      }
      if (!(curvature > 0)) {
        return;
      }
      double length = energy / curvature;
      double next = 0;
      for (int i = 0; i < nodes; i++) {
        step[i] += length * direction[i];
        gradient[i] += length * image[i];
        image[i] = gradient[i] / diagonal[i];
        next += gradient[i] * image[i];
      }
      if (largest(gradient) <= accuracy) {
        return;
      }
      double carry = next / energy;
      for (int i = 0; i < nodes; i++) {
        direction[i] = carry * direction[i] - image[i];
      }
      energy = next;
    }
  }

  /**
   * Armijo backtracking. A conjugate-gradient step has slope minus its curvature, so the change of
   * f follows from the curvature and the pairs that cross zero, with no cancellation.
   */
  private double stepLength(Pairs pairs) {
    double mean = sum(step) / nodes;
    double curvature = 0;
    for (int i = 0; i < nodes; i++) {
      curvature += dualPenalty * (step[i] - mean) * (step[i] - mean);
    }
    for (int e = 0; e < 2 * edges; e += 2) {
      double move = step[ends[e]] + step[ends[e + 1]];
      curvature += move * move;
    }
    double length = 1;
    for (; length > 1e-12; length /= 2) {
      double change = curvature * length * (length / 2 - 1);
      for (int k = 0; k < pairs.size; k++) {
        double moved = slack[k] + length * (step[pairs.first[k]] + step[pairs.second[k]]);
        if ((moved > 0) != (slack[k] > 0)) {
          change += moved * Math.abs(moved) / 2;
        }
      }
      if (change <= -1e-4 * length * curvature) {
        break;
      }
    }
    return length;
  }

  private double sum(double[] x) {
    double sum = 0;
    for (int i = 0; i < nodes; i++) {
      sum += x[i];
    }
    return sum;
  }

  private double largest(double[] x) {
    double largest = 0;
    for (int i = 0; i < nodes; i++) {
      double size = Math.abs(x[i]);
      largest = size > largest ? size : largest;
    }
    return largest;
  }
}
