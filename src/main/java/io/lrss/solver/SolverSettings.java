package io.lrss.solver;

import java.util.BitSet;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/** What to solve and how exactly. Immutable: start from {@link #DEFAULTS} and use the withers. */
public final class SolverSettings {
  /** Settings that need no tuning. */
  public static final SolverSettings DEFAULTS = new SolverSettings();

  private Fidelity fidelity = Fidelity.LEVEL;
  private Correlation correlation = Correlation.scalar(1);
  private double degree = 6;
  private OptionalDouble noise = OptionalDouble.empty();
  private OptionalDouble alpha = OptionalDouble.empty();
  private OptionalDouble beta = OptionalDouble.empty();
  private OptionalDouble gamma = OptionalDouble.empty();
  private boolean plain;
  private double tolerance = 3e-4;
  private OptionalInt memory = OptionalInt.empty();
  private int[] groups = {};
  private BitSet unfitted = new BitSet();

  private SolverSettings() {}

  private SolverSettings copy() {
    SolverSettings copy = new SolverSettings();
    copy.fidelity = fidelity;
    copy.correlation = correlation;
    copy.degree = degree;
    copy.noise = noise;
    copy.alpha = alpha;
    copy.beta = beta;
    copy.gamma = gamma;
    copy.plain = plain;
    copy.tolerance = tolerance;
    copy.memory = memory;
    copy.groups = groups;
    copy.unfitted = unfitted;
    return copy;
  }

  /** The data term; {@link Fidelity#LEVEL} by default. */
  public Fidelity fidelity() {
    return fidelity;
  }

  /** A copy with another {@link #fidelity()}. */
  public SolverSettings withFidelity(Fidelity value) {
    SolverSettings copy = copy();
    copy.fidelity = value;
    return copy;
  }

  /** R; the identity by default. */
  public Correlation correlation() {
    return correlation;
  }

  /** A copy with another {@link #correlation()}. */
  public SolverSettings withCorrelation(Correlation value) {
    SolverSettings copy = copy();
    copy.correlation = value;
    return copy;
  }

  /** The wanted mean number of neighbours, 6 by default. It sets beta unless that is given. */
  public double degree() {
    return degree;
  }

  /** A copy with another {@link #degree()}. */
  public SolverSettings withDegree(double value) {
    SolverSettings copy = copy();
    copy.degree = positive("degree", value);
    return copy;
  }

  /** The standard deviation of the sensors' noise, in their unit; estimated by default. */
  public OptionalDouble noise() {
    return noise;
  }

  /** A copy with another {@link #noise()}. */
  public SolverSettings withNoise(double value) {
    SolverSettings copy = copy();
    copy.noise = OptionalDouble.of(positive("noise", value));
    return copy;
  }

  /** The weight of smoothness on the graph; chosen from the data by default. */
  public OptionalDouble alpha() {
    return alpha;
  }

  /** A copy with another {@link #alpha()}. */
  public SolverSettings withAlpha(double value) {
    SolverSettings copy = copy();
    copy.alpha = OptionalDouble.of(positive("alpha", value));
    return copy;
  }

  /** The weight of |L|²; set by the degree by default. */
  public OptionalDouble beta() {
    return beta;
  }

  /** A copy with another {@link #beta()}. */
  public SolverSettings withBeta(double value) {
    SolverSettings copy = copy();
    copy.beta = OptionalDouble.of(positive("beta", value));
    return copy;
  }

  /** The weight of the nuclear norm; chosen from the data by default. */
  public OptionalDouble gamma() {
    return gamma;
  }

  /** A copy with another {@link #gamma()}. */
  public SolverSettings withGamma(double value) {
    SolverSettings copy = copy();
    copy.gamma = OptionalDouble.of(notNegative("gamma", value));
    return copy;
  }

  /** Whether to minimise the objective as written: no centring, scaling or refit. */
  public boolean plain() {
    return plain;
  }

  /** A copy with another {@link #plain()}. */
  public SolverSettings withPlain(boolean value) {
    SolverSettings copy = copy();
    copy.plain = value;
    return copy;
  }

  /**
   * The relative change of the centred signal at which iteration stops. A warm window of high rank
   * stops at an estimated error of 200 times this, as a share of what denoising changes.
   */
  public double tolerance() {
    return tolerance;
  }

  /** A copy with another {@link #tolerance()}. */
  public SolverSettings withTolerance(double value) {
    SolverSettings copy = copy();
    copy.tolerance = positive("tolerance", value);
    return copy;
  }

  /**
   * For how many steps changes that have left the window still count for the graph. By default, and
   * when plain, there is no memory. With one, the {@link WarmStart} carries it along, sensors are
   * compared whatever the size of their changes, and wild changes are clipped.
   */
  public OptionalInt memory() {
    return memory;
  }

  /** A copy with another {@link #memory()}, where 0 is none. */
  public SolverSettings withMemory(int steps) {
    if (steps < 0) {
      throw new IllegalArgumentException("memory must be a number from 0 up, not " + steps);
    }
    SolverSettings copy = copy();
    copy.memory = OptionalInt.of(steps);
    return copy;
  }

  /**
   * A copy in which only rows with the same number may be joined. Give one for each row, or none.
   */
  public SolverSettings withGroups(int... groupOfRow) {
    SolverSettings copy = copy();
    copy.groups = groupOfRow.clone();
    return copy;
  }

  /**
   * A copy in which these rows stay out of the signal, as too sparse or not believed. They have
   * only the edges that the memory gives them, even if they are empty, and any readings still go
   * into it. Without a memory this has no effect.
   */
  public SolverSettings withUnfitted(BitSet rows) {
    SolverSettings copy = copy();
    copy.unfitted = (BitSet) rows.clone();
    return copy;
  }

  boolean isFitted(int row) {
    return !(remembers() && unfitted.get(row));
  }

  boolean remembers() {
    return !plain && memory.orElse(0) > 0;
  }

  /** Whether the objective is given in full, so that there is nothing to tune. */
  boolean statesWeights() {
    return plain() && alpha().isPresent() && beta().isPresent() && gamma().isPresent();
  }

  /** Refuses a window of another size than the correlation or the groups. */
  void requireFit(int sensors) {
    if (!correlation.fits(sensors)) {
      throw new IllegalArgumentException(
          "the correlation is " + correlation + ", but there are " + sensors + " sensors");
    }
    if (groups.length > 0 && groups.length != sensors) {
      throw new IllegalArgumentException(
          "there are groups for " + groups.length + " sensors, but there are " + sensors);
    }
  }

  boolean hasGroups() {
    return groups.length > 0;
  }

  int group(int row) {
    return groups.length == 0 ? 0 : groups[row];
  }

  boolean mayJoin(int row, int other) {
    return group(row) == group(other);
  }

  private static double positive(String name, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new IllegalArgumentException(name + " must be a number above 0, not " + value);
    }
    return value;
  }

  private static double notNegative(String name, double value) {
    if (!(value >= 0 && Double.isFinite(value))) {
      throw new IllegalArgumentException(name + " must be a number from 0 up, not " + value);
    }
    return value;
  }
}
