package io.lrss.evaluation.clustering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.lrss.evaluation.methods.Graphs;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;

class ClustersTest {
  @Test
  void findsCliquesThatWeakEdgesJoinAndSpendsNoClusterOnALoneNode() {
    DMatrixRMaj weights = new DMatrixRMaj(10, 10);
    for (int i = 0; i < 9; i++) {
      for (int j = 0; j < 9; j++) {
        weights.set(i, j, i == j ? 0 : i % 3 == j % 3 ? 1 : 0.05);
      }
    }

    assertThat(Clusters.ofGraph(Graphs.ofWeights(weights), 3))
        .startsWith(0, 1, 2, 0, 1, 2, 0, 1, 2);
  }

  @Test
  void takesAnyCountUpToTheItemsEvenWhereTheyCoincide() {
    DMatrixRMaj steps = new DMatrixRMaj(new double[][] {{5, 5, 0, 5, 0}});

    assertThat(Clusters.ofSteps(steps, 1)).containsOnly(0);
    assertThat(Clusters.ofSteps(steps, 2)).containsExactly(0, 0, 1, 0, 1);
    assertThat(Clusters.ofSteps(steps, 5)).containsExactly(0, 0, 1, 0, 1);
    assertThat(Clusters.ofGraph(Graphs.ofWeights(new DMatrixRMaj(4, 4)), 2)).hasSize(4);
    assertThatThrownBy(() -> Clusters.ofSteps(steps, 6))
        .hasMessage("--clusters must be from 1 to the 5 steps, not 6");
  }

  /** The worked example in chapter 16 of Manning, Raghavan and Schütze's book on retrieval. */
  @Test
  void agreementHasTheTextbookValues() {
    int[] truth = {0, 0, 0, 0, 0, 1, 0, 1, 1, 1, 1, 2, 0, 0, 2, 2, 2};
    int[] found = {0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2};

    Agreement agreement = Agreement.of(truth, found);

    assertThat(agreement.rand()).isCloseTo(92.0 / 136, within(1e-12));
    assertThat(agreement.purity()).isCloseTo(12.0 / 17, within(1e-12));
    assertThat(agreement.nmi()).isCloseTo(0.36, within(0.005));
  }

  @Test
  void distancesAreFromEachStepsOwnCentroid() {
    DMatrixRMaj x = new DMatrixRMaj(new double[][] {{0, 10}, {6, 12}});
    DMatrixRMaj y = new DMatrixRMaj(new double[][] {{0, 1}, {8, 1}});

    assertThat(StepClustering.distancesFromCentroid(List.of(x, y)).data)
        .containsExactly(5, 1, 5, 1);
  }
}
