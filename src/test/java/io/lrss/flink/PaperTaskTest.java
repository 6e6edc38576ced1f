package io.lrss.flink;

import static io.lrss.settings.Topic.GRAPHS;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.lrss.evaluation.paper.Family;
import io.lrss.evaluation.paper.Instance;
import io.lrss.evaluation.paper.SyntheticDataSpec;
import io.lrss.network.Reading;
import io.lrss.settings.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The paper's synthetic task, from JSON readings to the edges in the job's messages. */
class PaperTaskTest {
  private static final int INSTANCES = 8;
  private static final int STEPS = 300;
  private static final List<String> SENSORS =
      IntStream.range(10, 40).mapToObj(Integer::toString).toList();

  /** Even the clean signal gives only 0.85 and 0.81. */
  @ParameterizedTest
  @CsvSource({"RGG, 11, 0.82", "GRID, 6, 0.78"})
  void thePublishedEdgesHaveThePapersFMeasure(Family family, String degree, double least) {
    SyntheticDataSpec spec =
        new SyntheticDataSpec(
            family, SENSORS.size(), STEPS, 3, SyntheticDataSpec.Transition.IDENTITY);
    Settings settings = Settings.DEFAULTS.with("degree", degree).with("slide", "10");
    double first = 0;
    double last = 0;
    for (int seed = 0; seed < INSTANCES; seed++) {
      Instance instance = spec.draw(seed);
      List<JsonNode> graphs =
          Outputs.direct(settings, Traffic.json(readings(instance.noisy()))).of(GRAPHS, "paper");

      assertThat(graphs).hasSize(29);
      first += fMeasure(graphs.get(8), instance) / INSTANCES;
      last += fMeasure(graphs.get(28), instance) / INSTANCES;
    }

    assertThat(first).as("after one window").isGreaterThan(least);
    assertThat(last).as("with a memory of two more").isGreaterThan(least);
  }

  private static List<Reading> readings(DMatrixRMaj noisy) {
    List<Reading> readings = new ArrayList<>();
    for (int t = 0; t < STEPS; t++) {
      readings.add(
          new Reading(
              "paper",
              Traffic.START.plus(Duration.ofHours(t)),
              SENSORS,
              CommonOps_DDRM.extractColumn(noisy, t, null).data));
    }
    return readings;
  }

  private static double fMeasure(JsonNode message, Instance instance) {
    DMatrixRMaj truth = instance.graph().laplacian();
    int right = 0;
    for (JsonNode edge : message.get("edges")) {
      right +=
          truth.get(
                      SENSORS.indexOf(edge.get("source").asText()),
                      SENSORS.indexOf(edge.get("target").asText()))
                  < 0
              ? 1
              : 0;
    }
    return 2.0 * right / (message.get("edges").size() + instance.graph().edges());
  }
}
