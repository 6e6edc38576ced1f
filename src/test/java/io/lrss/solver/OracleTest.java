package io.lrss.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.lrss.SharedData;
import io.lrss.linalg.Kernels;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Converged answers of an independent NumPy solver, on both kernel paths. */
class OracleTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  @ParameterizedTest
  @ValueSource(
      strings = {"level", "level-diagonal", "level-gaps", "level-real", "level-tall", "difference"})
  void meetsTheReference(String name) throws IOException {
    JsonNode answer = JSON.readTree(SharedData.path("oracle/" + name + ".json").toFile());
    SolverSettings settings =
        SolverSettings.DEFAULTS
            .withPlain(true)
            .withTolerance(1e-9)
            .withAlpha(answer.get("alpha").asDouble())
            .withBeta(answer.get("beta").asDouble())
            .withGamma(answer.get("gamma").asDouble())
            .withFidelity(
                Fidelity.valueOf(answer.get("fidelity").asText().toUpperCase(Locale.ROOT)))
            .withCorrelation(
                Correlation.diagonal(JSON.treeToValue(answer.get("correlation"), double[].class)));
    for (Kernels kernels : List.of(Kernels.best(), Kernels.fallback())) {
      Solution solution =
          new GlLrss(settings, kernels).solve(SharedData.matrix("oracle/" + name + ".csv"));

      assertThat(solution.converged()).isTrue();
      assertThat(solution.objective())
          .isCloseTo(answer.get("objective").asDouble(), withinPercentage(1e-4));
      assertThat(Windows.error(solution.graph().laplacian(), matrix(answer.get("laplacian"))))
          .isLessThan(1e-3);
      assertThat(Windows.error(solution.signal(), matrix(answer.get("signal")))).isLessThan(1e-3);
      assertThat(solution.rank()).isEqualTo(answer.get("rank").asInt());
    }
  }

  private static DMatrixRMaj matrix(JsonNode rows) throws IOException {
    return new DMatrixRMaj(JSON.treeToValue(rows, double[][].class));
  }
}
