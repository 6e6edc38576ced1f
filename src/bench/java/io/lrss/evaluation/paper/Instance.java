package io.lrss.evaluation.paper;

import io.lrss.solver.Correlation;
import io.lrss.solver.Graph;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;

/**
 * One synthetic network with its truth.
 *
 * @param points each sensor's place, one a row
 * @param graph the true graph, of trace N
 * @param transition the true R
 * @param clean the signal, sensors by steps
 * @param noisy the readings
 */
public record Instance(
    DMatrixRMaj points, Graph graph, DMatrixRMaj transition, DMatrixRMaj clean, DMatrixRMaj noisy) {

  /** The same network from one step up to, but without, another. */
  Instance steps(int from, int to) {
    return new Instance(
        points,
        graph,
        transition,
        CommonOps_DDRM.extract(clean, 0, clean.numRows, from, to),
        CommonOps_DDRM.extract(noisy, 0, noisy.numRows, from, to));
  }

  /** The true R as the solver takes it. */
  public Correlation correlation() {
    return MatrixFeatures_DDRM.isUpperTriangle(transition, 0, 0)
        ? Correlation.diagonal(
            IntStream.range(0, transition.numRows).mapToDouble(i -> transition.get(i, i)).toArray())
        : Correlation.matrix(transition);
  }
}
