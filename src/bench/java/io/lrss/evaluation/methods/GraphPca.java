package io.lrss.evaluation.methods;

import java.util.Arrays;
import java.util.Map;
import java.util.OptionalDouble;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * PCAG: B. Jiang, C. Ding, B. Luo and J. Tang, "Graph-Laplacian PCA: closed-form solution and
 * robustness", 2013, with the sensors as the samples, on their nearest-neighbour graph. The centred
 * readings are projected on the lowest eigenvectors of (1 - mix) (I - Y Y'/λ) + mix (L/ξ + 1 1'/N),
 * where λ and ξ are the largest eigenvalues of Y Y' and of L.
 */
final class GraphPca {
  private GraphPca() {}

  static MethodResult estimate(Problem problem) {
    DMatrixRMaj y = Matrices.centredColumns(problem.readings());
    int n = y.numRows;
    double neighbours = problem.value(Parameter.NEIGHBOURS, 5);
    double mix = problem.value(Parameter.MIX, 0.01);
    double asked =
        problem
            .given(Parameter.RANK)
            .orElseGet(() -> SingularValues.above(y, SingularValues.noiseThreshold(y)));
    int rank = (int) Math.max(1, Math.min(asked, n - 1));

    DMatrixRMaj misfit =
        Matrices.sum(1, CommonOps_DDRM.identity(n), -1, ofNormOne(Matrices.gram(y)));
    DMatrixRMaj roughness = ofNormOne(KnnGraph.graph(problem, neighbours).laplacian());
    CommonOps_DDRM.add(roughness, 1.0 / n);
    Eigendecomposition spectrum =
        Eigendecomposition.of(Matrices.sum(1 - mix, misfit, mix, roughness));
    DMatrixRMaj basis = spectrum.lowest(rank);
    DMatrixRMaj projected = Matrices.times(Matrices.transposed(basis), Matrices.times(basis, y));
    return new MethodResult(
        null,
        Matrices.sum(1, problem.readings(), 1, Matrices.sum(1, projected, -1, y)),
        OptionalDouble.of(Arrays.stream(spectrum.values(), 0, rank).sum()),
        0,
        true,
        Map.of(
            Parameter.NEIGHBOURS, neighbours, Parameter.RANK, (double) rank, Parameter.MIX, mix));
  }

  private static DMatrixRMaj ofNormOne(DMatrixRMaj semidefinite) {
    double norm = Eigendecomposition.of(semidefinite).largest();
    return Matrices.scaled(norm > 0 ? 1 / norm : 0, semidefinite);
  }
}
