package io.lrss.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.lrss.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Collectors;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.SpecializedOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SolveCommandTest {
  private final ObjectMapper mapper = new ObjectMapper();

  @TempDir Path folder;

  private JsonNode json(Cli result) throws IOException {
    assertThat(result.exit()).as(result.err()).isZero();
    return mapper.readTree(result.out());
  }

  private DMatrixRMaj matrix(JsonNode object, String name) {
    return new DMatrixRMaj(mapper.convertValue(object.get(name), double[][].class));
  }

  private double error(JsonNode actual, JsonNode expected, String name) {
    DMatrixRMaj truth = matrix(expected, name);
    return SpecializedOps_DDRM.diffNormF(matrix(actual, name), truth) / NormOps_DDRM.normF(truth);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"level", "level-diagonal", "level-gaps", "level-real", "level-tall", "difference"})
  void meetsTheOracle(String name) throws IOException {
    JsonNode oracle = mapper.readTree(SharedData.path("oracle/" + name + ".json").toFile());
    String correlation =
        oracle
            .get("correlation")
            .valueStream()
            .map(JsonNode::asText)
            .collect(Collectors.joining(","));
    JsonNode result =
        json(
            Cli.run(
                "solve",
                SharedData.path("oracle/" + name + ".csv"),
                "--plain",
                "--tolerance",
                "1e-9",
                "--alpha",
                oracle.get("alpha"),
                "--beta",
                oracle.get("beta"),
                "--gamma",
                oracle.get("gamma"),
                "--fidelity",
                oracle.get("fidelity").asText(),
                "--correlation",
                correlation));
    assertThat(result.get("objective").asDouble())
        .isCloseTo(oracle.get("objective").asDouble(), withinPercentage(1e-4));
    assertThat(error(result, oracle, "laplacian")).isLessThan(1e-3);
    assertThat(error(result, oracle, "signal")).isLessThan(1e-3);
    assertThat(result.get("converged").asBoolean()).isTrue();
  }

  /** Two groups of three sensors that move together, and a sensor that never reports. */
  private Path groups() throws IOException {
    Random random = new Random(3);
    StringBuilder text = new StringBuilder("a1,b1,a2,b2,a3,b3,dead\n");
    double[] levels = new double[2];
    for (int t = 0; t < 60; t++) {
      levels[0] += random.nextGaussian();
      levels[1] += random.nextGaussian();
      for (int i = 0; i < 6; i++) {
        text.append(t == 7 && i == 2 ? "" : levels[i % 2] + 0.1 * random.nextGaussian())
            .append(',');
      }
      text.append("NaN\n");
    }
    return Files.writeString(folder.resolve("groups.csv"), text);
  }

  @Test
  void solvesUntunedAndClusters() throws IOException {
    Cli run = Cli.run("solve", groups(), "--degree", "2", "--clusters", "2");
    JsonNode result = json(run);
    assertThat(result.fieldNames())
        .toIterable()
        .containsExactly(
            "sensors",
            "laplacian",
            "signal",
            "objective",
            "iterations",
            "converged",
            "rank",
            "parameters",
            "clusters");
    assertThat(run.err()).contains("no reading: \"dead\"");
    assertThat(CommonOps_DDRM.trace(matrix(result, "laplacian"))).isCloseTo(6, within(1e-6));
    assertThat(matrix(result, "signal").get(2, 7))
        .isCloseTo(matrix(result, "signal").get(0, 7), within(0.5));
    assertThat(result.get("clusters").toString()).isIn("[0,1,0,1,0,1]", "[1,0,1,0,1,0]");
  }

  @Test
  void aComparisonMethodOmitsWhatItDoesNotGive() throws IOException {
    JsonNode result = json(Cli.run("solve", groups(), "--method", "knn", "--degree", "2"));
    assertThat(result.fieldNames())
        .toIterable()
        .contains("laplacian")
        .doesNotContain("signal", "rank");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a,b\n1.5,2.5",
        "a\n1.5\n2.5\n2",
        "a,b\n0,0\n0,0\n0,0",
        "a,b\n1e200,2e200\n3e200,1e200\n2e200,5e200"
      })
  void degenerateWindowsGiveFiniteOutput(String text) throws IOException {
    Cli run = Cli.run("solve", Files.writeString(folder.resolve("small.csv"), text));
    assertThat(json(run).get("signal")).isNotEmpty();
    assertThat(run.out()).doesNotContain("NaN", "Infinity");
  }

  @Test
  void refusesWhatCannotBeSolved() throws IOException {
    Cli wrongSize = Cli.run("solve", groups(), "--correlation", "0.5,0.5");
    assertThat(wrongSize.exit()).isEqualTo(2);
    assertThat(wrongSize.err()).contains("--correlation", "7 sensors");
    Cli nothing =
        Cli.run(
            "solve", Files.writeString(folder.resolve("none.csv"), "a,b\n-999,-999\n-999,-999"));
    assertThat(nothing.exit()).isEqualTo(2);
    assertThat(nothing.err()).contains("every reading is missing");
  }
}
