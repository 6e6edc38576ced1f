package io.lrss.evaluation.paper;

import io.lrss.evaluation.methods.Eigendecomposition;
import io.lrss.solver.Graph;
import java.util.Random;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;

/**
 * How to draw the paper's synthetic data: x(t) = R x(t - 1) + v(t), where v(t) lies in the graph's
 * smoothest eigenvectors with variance 1/λ (none where λ is 0), plus noise.
 *
 * @param rank the number of eigenvectors, counting the constant one
 */
public record SyntheticDataSpec(
    Family family, int sensors, int steps, int rank, Transition transition) {
  /** The standard deviation of the noise. */
  public static final double NOISE = 0.5;

  private static final double ZERO_EIGENVALUE = 1e-9;

  /** The form of R. */
  public enum Transition {
    IDENTITY,
    /** Coefficients from a normal distribution of mean 0.5 and deviation 0.25, within 0 to 1. */
    DIAGONAL,
    /** Such coefficients as the eigenvalues, with random eigenvectors. */
    SYMMETRIC
  }

  /** Checks that the signal has a component that is not constant. */
  public SyntheticDataSpec {
    if (rank < 2 || rank > sensors) {
      throw new IllegalArgumentException("the rank must be from 2 to " + sensors + ", not " + rank);
    }
  }

  /** The main table's data: 30 sensors, 100 steps, three eigenvectors and R = I. */
  public static SyntheticDataSpec of(Family family) {
    return new SyntheticDataSpec(family, 30, 100, 3, Transition.IDENTITY);
  }

  SyntheticDataSpec withSteps(int value) {
    return new SyntheticDataSpec(family, sensors, value, rank, transition);
  }

  SyntheticDataSpec withRank(int value) {
    return new SyntheticDataSpec(family, sensors, steps, value, transition);
  }

  SyntheticDataSpec withTransition(Transition value) {
    return new SyntheticDataSpec(family, sensors, steps, rank, value);
  }

  /** The instance of a seed. More steps continue the same series on the same graph. */
  public Instance draw(long seed) {
    // Random's algorithm is fixed across Java releases, but close seeds start it alike.
    Random random = new Random(new SplittableRandom(seed).nextLong());
    while (true) {
      DMatrixRMaj points = RandomMatrices_DDRM.rectangle(sensors, 2, random);
      Graph graph = family.graph(points);
      Eigendecomposition spectrum = Eigendecomposition.of(graph.laplacian());
      // A graph in as many pieces as the rank would carry no signal at all.
      if (spectrum.values()[rank - 1] > ZERO_EIGENVALUE) {
        return series(points, graph, spectrum, random);
      }
    }
  }

  private Instance series(
      DMatrixRMaj points, Graph graph, Eigendecomposition spectrum, Random random) {
    DMatrixRMaj r = transitionMatrix(new Random(random.nextLong()));
    DMatrixRMaj clean = new DMatrixRMaj(sensors, steps);
    DMatrixRMaj noisy = clean.createLike();
    DMatrixRMaj x = new DMatrixRMaj(sensors, 1);
    for (int t = 0; t < steps; t++) {
      x = CommonOps_DDRM.mult(r, x, null);
      for (int k = 0; k < rank; k++) {
        double eigenvalue = spectrum.values()[k];
        double z = eigenvalue > ZERO_EIGENVALUE ? random.nextGaussian() / Math.sqrt(eigenvalue) : 0;
        // An eigenvector's sign is the eigensolver's whim, and must not change the instance.
        double sign = Math.copySign(1, spectrum.vectors().get(k, 0));
        for (int i = 0; i < sensors; i++) {
          x.data[i] += sign * z * spectrum.vectors().get(k, i);
        }
      }
      for (int i = 0; i < sensors; i++) {
        clean.set(i, t, x.data[i]);
        noisy.set(i, t, x.data[i] + NOISE * random.nextGaussian());
      }
    }
    return new Instance(points, graph, r, clean, noisy);
  }

  private DMatrixRMaj transitionMatrix(Random random) {
    if (transition == Transition.IDENTITY) {
      return CommonOps_DDRM.identity(sensors);
    }
    double[] coefficients = new double[sensors];
    for (int i = 0; i < sensors; i++) {
      do {
        coefficients[i] = 0.5 + 0.25 * random.nextGaussian();
      } while (coefficients[i] < 0 || coefficients[i] >= 1);
    }
    return transition == Transition.DIAGONAL
        ? CommonOps_DDRM.diag(coefficients)
        : RandomMatrices_DDRM.symmetricWithEigenvalues(sensors, random, coefficients);
  }
}
