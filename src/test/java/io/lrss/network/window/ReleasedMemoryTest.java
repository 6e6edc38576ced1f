package io.lrss.network.window;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.network.Step;
import io.lrss.network.quantity.QuantitySettings;
import io.lrss.network.sensor.SensorTable;
import io.lrss.network.state.Section;
import io.lrss.network.state.SectionCodec;
import io.lrss.solver.GlLrss;
import io.lrss.solver.Graph;
import io.lrss.solver.Solution;
import io.lrss.solver.SolverSettings;
import io.lrss.solver.WarmStart;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;

/** The running correlations of state format 2 go on as the solver's memory. */
class ReleasedMemoryTest {
  /** White noise, so that any edge comes from the memory. */
  private final DMatrixRMaj window =
      RandomMatrices_DDRM.rectangleGaussian(4, 100, 0, 1, new Random(1));

  private final WarmStart start = new GlLrss(SolverSettings.DEFAULTS).solve(window).warmStart();
  private final SensorTable table = new SensorTable(100, QuantitySettings.NONE);

  /** Sensor d was named first, so the stored slots are not the rows. */
  ReleasedMemoryTest() {
    take(0, List.of("d"));
    take(1, List.of("a", "b", "c", "d"));
  }

  private void take(int time, List<String> sensors) {
    Step step = new Step("site", Feed.time(time), 0, sensors, new double[sensors.size()]);
    table.name(step);
    table.take(step, 0);
  }

  private void store(Section own, String id, List<String> others, float... means) {
    table.reference(own, "slot", table.byId(id));
    table.references(own, "sensors", others.stream().map(table::byId).toList());
    own.field("means", means);
    own.field("steps", 1200);
  }

  private WarmStart seeded(Section neighbours) throws IOException {
    return ReleasedMemory.seed(
        start, SectionCodec.read("site", SectionCodec.write(neighbours, 0)), table);
  }

  private List<String> pairs(Graph graph, boolean weighed) {
    return IntStream.range(0, graph.edges())
        .mapToObj(
            e ->
                table.ids().get(graph.source(e))
                    + table.ids().get(graph.target(e))
                    + (weighed ? " " + graph.weight(e) : ""))
        .toList();
  }

  @Test
  void storedPairsKeepTheirCorrelationsAndTheRelatedOnesHaveEdgesAtOnce() throws IOException {
    Section neighbours = new Section();
    Section[] sensors = neighbours.sections("sensors", 3);
    store(sensors[0], "d", List.of("b"), 0.5f);
    store(sensors[1], "a", List.of("c", "b"), 0.875f, 0.0625f);
    store(sensors[2], "b", List.of("d", "c"), 0.75f, 0.25f);

    Solution solution =
        new GlLrss(SolverSettings.DEFAULTS.withMemory(600)).solve(window, seeded(neighbours));

    assertThat(pairs(solution.correlations(), true))
        .containsExactly("ab 0.0625", "ac 0.875", "bc 0.25", "bd 0.75");
    assertThat(pairs(solution.graph(), false)).contains("ac", "bd").doesNotContain("ab");
  }

  @Test
  void withNoStoredCorrelationsTheStartIsKept() throws IOException {
    assertThat(seeded(new Section())).isSameAs(start);
  }
}
