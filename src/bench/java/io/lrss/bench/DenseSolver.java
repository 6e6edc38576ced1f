package io.lrss.bench;

import io.lrss.evaluation.methods.PaperAdmm;
import io.lrss.solver.Graph;
import io.lrss.solver.GraphLearner;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;

/**
 * The solver's iteration written the obvious way: dense EJML products and a full SVD each time. It
 * shares the Newton graph step, on all pairs, and starts with the last window's L and dual vector.
 */
final class DenseSolver {
  private final Sample sample;
  private final GraphLearner learner = new GraphLearner();
  private final SingularValueDecomposition_F64<DMatrixRMaj> svd;
  private Graph graph;

  DenseSolver(Sample sample) {
    this.sample = sample;
    svd =
        DecompositionFactory_DDRM.svd(
            sample.start().numRows, sample.start().numCols, true, true, true);
    graph =
        graphStep(
            CommonOps_DDRM.extract(
                sample.start(), 0, sample.start().numRows, 0, sample.start().numCols - 1));
  }

  DMatrixRMaj solve(PaperAdmm.Observer observer) {
    DMatrixRMaj x = sample.start();
    DMatrixRMaj previous = x;
    int run = 0;
    for (int iteration = 1; ; iteration++) {
      double momentum = run / (run + 2.0);
      DMatrixRMaj ahead = new DMatrixRMaj(x.numRows, x.numCols);
      CommonOps_DDRM.add(1 + momentum, x, -momentum, previous, ahead);
      previous = x;
      x = signalStep(ahead);
      graph = graphStep(x);
      double uphill =
          CommonOps_DDRM.elementSum(
              CommonOps_DDRM.elementMult(
                  CommonOps_DDRM.subtract(ahead, x, null),
                  CommonOps_DDRM.subtract(x, previous, null),
                  null));
      run = uphill > 0 ? 0 : run + 1;
      if (!observer.proceed(iteration, graph, x)) {
        return x;
      }
    }
  }

  private DMatrixRMaj signalStep(DMatrixRMaj x) {
    DMatrixRMaj l = graph.laplacian();
    double norm = 0;
    for (int e = 0; e < graph.edges(); e++) {
      norm =
          Math.max(
              norm,
              l.get(graph.source(e), graph.source(e)) + l.get(graph.target(e), graph.target(e)));
    }
    double step = 0.5 / (1 + 0.8 * 4 * sample.alpha() * norm);
    DMatrixRMaj pull = CommonOps_DDRM.mult(l, changes(x), null);
    DMatrixRMaj moved = x.createLike();
    for (int i = 0; i < x.numRows; i++) {
      for (int t = 0; t < x.numCols; t++) {
        double adjoint = pull.get(i, t) - (t + 1 < x.numCols ? pull.get(i, t + 1) : 0);
        double slope = 2 * (x.get(i, t) - sample.readings().get(i, t) + sample.alpha() * adjoint);
        moved.set(i, t, x.get(i, t) - step * slope);
      }
    }
    if (!svd.decompose(moved)) {
      throw new ArithmeticException("the SVD did not converge");
    }
    DMatrixRMaj left = svd.getU(null, false);
    double[] values = svd.getSingularValues().clone();
    for (int k = 0; k < values.length; k++) {
      values[k] = Math.max(0, values[k] - step * sample.gamma());
    }
    CommonOps_DDRM.multCols(left, values);
    return CommonOps_DDRM.mult(left, svd.getV(null, true), null);
  }

  private Graph graphStep(DMatrixRMaj x) {
    DMatrixRMaj products = new DMatrixRMaj(x.numRows, x.numRows);
    CommonOps_DDRM.multOuter(changes(x), products);
    DMatrixRMaj cost = products.createLike();
    for (int i = 0; i < x.numRows; i++) {
      for (int j = i + 1; j < x.numRows; j++) {
        cost.set(
            i,
            j,
            sample.alpha() * (products.get(i, i) + products.get(j, j) - 2 * products.get(i, j)));
      }
    }
    return learner.learn(cost, sample.beta());
  }

  private static DMatrixRMaj changes(DMatrixRMaj x) {
    DMatrixRMaj changes = x.copy();
    for (int i = 0; i < x.numRows; i++) {
      for (int t = 1; t < x.numCols; t++) {
        changes.add(i, t, -x.get(i, t - 1));
      }
    }
    return changes;
  }
}
