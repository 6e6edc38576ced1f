package io.lrss.linalg;

/**
 * The loops that the solver's time goes into. An implementation holds no state, and gives the same
 * bits for the same input whether it runs interpreted or compiled: restarts depend on that.
 */
public interface Kernels {
  /** The Vector API kernels where the JVM has that module, and EJML's otherwise. */
  static Kernels best() {
    try {
      return Class.forName("io.lrss.linalg.VectorKernels")
          .asSubclass(Kernels.class)
          .getDeclaredConstructor()
          .newInstance();
    } catch (ReflectiveOperationException | LinkageError e) {
      // The module is absent, or its incubating API has changed in a later JDK.
      return fallback();
    }
  }

  /** The kernels that need no incubating module. */
  static Kernels fallback() {
    return new EjmlKernels();
  }

  /** What these kernels run on, for people. */
  String name();

  /** c = a b. */
  default void multiply(Matrix a, Matrix b, Matrix c) {
    multiply(a, b, b.rows(), 0, c);
  }

  /**
   * c = a b, using only the first {@code inner} columns of a and rows of b. The columns of c before
   * {@code firstColumn}, a multiple of {@link Matrix#BLOCK}, are left with any content.
   */
  void multiply(Matrix a, Matrix b, int inner, int firstColumn, Matrix c);

  /** c = a b, where that is known to be symmetric, as for b = a'. */
  void multiplySymmetric(Matrix a, Matrix b, Matrix c);

  /** The inner product of two runs. */
  double dot(double[] x, int xAt, double[] y, int yAt, int length);

  /** |x - y|² over the first cells of two arrays. */
  double squaredDistance(double[] x, double[] y, int length);

  /** out = a x + b y. Out may be the very run x or y, but may not overlap one otherwise. */
  void combine(
      double a,
      double[] x,
      int xAt,
      double b,
      double[] y,
      int yAt,
      double[] out,
      int at,
      int length);

  /** Multiplies one row of a matrix by a number. */
  default void scaleRow(Matrix x, int row, double factor) {
    int at = row * x.stride();
    combine(factor, x.data(), at, 0, x.data(), at, x.data(), at, x.stride());
  }

  /** out += a x + b y, for runs that do not overlap out. */
  void accumulate(
      double a,
      double[] x,
      int xAt,
      double b,
      double[] y,
      int yAt,
      double[] out,
      int at,
      int length);

  /**
   * One step of a two-term iteration, over the first cells: {@code step = momentum step + gain
   * (target - x) + a f + b g}, where g is read one cell further on, and then {@code x += step}.
   */
  void advance(
      double momentum,
      double[] step,
      double gain,
      double[] target,
      double[] x,
      double a,
      double[] f,
      double b,
      double[] g,
      int length);

  /** Writes a run's sum, least value and greatest value. The sum is NaN if any value is. */
  void summarise(double[] x, int at, int length, double[] out);

  /**
   * The run of out at {@code at} becomes the sum of {@code weights[k]} times row {@code rows[k]}.
   */
  void mixRows(Matrix x, int[] rows, double[] weights, int from, int to, double[] out, int at);

  /**
   * a -= p x' + q y', and then out = v' a, both in the rows from {@code firstRow} on and in the
   * columns from the block that holds {@code firstColumn}. Out may be none of the other arrays.
   */
  void updateAndMultiply(
      Matrix a,
      int firstRow,
      int firstColumn,
      double[] p,
      double[] x,
      double[] q,
      double[] y,
      double[] v,
      double[] out);

  /**
   * Multiplies x by I - v v' for each row v of the reflectors, last row first. Row k is zero up to
   * and including column k.
   */
  void reflect(Matrix reflectors, Matrix x);

  /**
   * For i from high - 1 down to low, turns row i of x, p, and the next, q, into c p - s q and s p +
   * c q, where c and s are entry i of the cosines and sines.
   */
  void rotateRows(Matrix x, int low, int high, double[] cosines, double[] sines);

  /**
   * Eliminates a tridiagonal T - x I at each of the first points x, and writes how many eigenvalues
   * e lie below x, and the sums of 1 / (x - e) and of its square, which may be NaN. The points and
   * the results have room for two more blocks.
   *
   * @param squares for each row, the square of the entry left of the diagonal, above zero but for
   *     the first
   */
  void countEigenvalues(
      double[] diagonal,
      double[] squares,
      int size,
      double[] points,
      int count,
      double[] below,
      double[] sums,
      double[] squareSums);

  /**
   * Eliminates one row of a tridiagonal T - s I for each shift s, of which there are whole blocks.
   * The pivot is the diagonal entry less s plus what is carried, but no smaller in size than tiny.
   * The multiplier is minus the entry beside it over the pivot, and times that entry is carried on.
   */
  void eliminateRow(
      double onDiagonal,
      double beside,
      double tiny,
      double[] shifts,
      double[] carried,
      double[] multipliers,
      int at,
      int count);

  /** Where |a - shifts + x + the run of y| is under the least so far, takes that and the mark. */
  void markLeast(
      double a,
      double[] shifts,
      double[] x,
      double[] y,
      int at,
      int count,
      double mark,
      double[] least,
      double[] marks);

  /**
   * The first j from {@code from} up with x[xAt + j] + y[j] above the bound, or else {@code to}.
   */
  int firstAbove(double[] x, int xAt, double[] y, double bound, int from, int to);
}
