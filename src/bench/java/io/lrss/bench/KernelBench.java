package io.lrss.bench;

import io.lrss.linalg.Kernels;
import io.lrss.linalg.Matrix;
import io.lrss.linalg.SymmetricEigen;
import java.io.PrintWriter;
import java.io.Serializable;
import java.util.Random;
import java.util.function.IntSupplier;

/** The hot kernels' speed, beside what the core's fused multiply-add units can do. */
public final class KernelBench {
  private KernelBench() {}

  private interface Kernel extends Serializable {
    Task.Operation on(Kernels kernels);
  }

  /** Prints the table. */
  public static void print(PrintWriter out, boolean quick) {
    Stopwatch stopwatch = new Stopwatch(quick);
    MarkdownTable rows =
        new MarkdownTable(
            out,
            "Kernels (" + Kernels.best().name() + ")",
            "kernel",
            "ms",
            "GFLOP/s",
            "share of peak");
    double peakMillis = stopwatch.millisOfKernel(task(kernels -> peak()::getAsInt));
    double peak = peak().getAsInt() / peakMillis / 1e6;
    rows.add("multiply-adds in registers", peakMillis, peak, 1.0);
    int m = 100;
    for (int n : quick ? new int[] {20} : new int[] {32, 45, 100}) {
      record Case(String name, double flops, Kernel kernel) {}
      Case[] cases = {
        new Case(
            "product, " + n + " x " + n + " x " + m,
            2.0 * n * n * m,
            kernels -> product(kernels, n, n, m)),
        // By convention a Gram matrix counts one triangle, and an eigenproblem 9 n³.
        new Case(
            "Gram matrix, " + n + " x " + m, 1.0 * n * (n + 1) * m, kernels -> gram(kernels, n, m)),
        new Case("eigenvectors, " + n + " x " + n, 9.0 * n * n * n, kernels -> eigen(kernels, n, m))
      };
      for (Case c : cases) {
        double millis = stopwatch.millisOfKernel(task(c.kernel));
        double speed = c.flops / millis / 1e6;
        rows.add(c.name, millis, speed, speed / peak);
      }
    }
  }

  private static Task task(Kernel kernel) {
    return () -> {
      Task.Operation operation = kernel.on(Kernels.best());
      return () -> operation;
    };
  }

  private static Task.Operation product(Kernels kernels, int rows, int inner, int cols) {
    Matrix a = random(rows, inner);
    Matrix b = random(inner, cols);
    Matrix c = new Matrix();
    return () -> {
      kernels.multiply(a, b, c);
      return c;
    };
  }

  private static Task.Operation gram(Kernels kernels, int n, int m) {
    Matrix a = random(n, m);
    Matrix b = new Matrix().transposeOf(a);
    Matrix c = new Matrix();
    return () -> {
      kernels.multiplySymmetric(a, b, c);
      return c;
    };
  }

  private static Task.Operation eigen(Kernels kernels, int n, int m) {
    Matrix gram = new Matrix();
    Matrix a = random(n, m);
    kernels.multiplySymmetric(a, new Matrix().transposeOf(a), gram);
    Matrix work = new Matrix();
    SymmetricEigen eigen = new SymmetricEigen(kernels);
    return () -> {
      eigen.decompose(work.copyOf(gram));
      eigen.leadingVectors(n, 1e-4, work);
      return eigen;
    };
  }

  private static Matrix random(int rows, int cols) {
    Random random = new Random(1);
    Matrix matrix = new Matrix().zero(rows, cols);
    for (int k = 0; k < rows * cols; k++) {
      matrix.set(k / cols, k % cols, random.nextGaussian());
    }
    return matrix;
  }

  /** By name, because it is compiled apart, with the incubating module. */
  private static IntSupplier peak() {
    try {
      return Class.forName("io.lrss.bench.VectorPeakKernels")
          .asSubclass(IntSupplier.class)
          .getDeclaredConstructor()
          .newInstance();
    } catch (ReflectiveOperationException | LinkageError e) {
      throw new IllegalStateException("measuring the peak needs the Vector API", e);
    }
  }
}
