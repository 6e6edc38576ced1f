package io.lrss.network.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lrss.network.Alert;
import io.lrss.network.Step;
import io.lrss.network.incident.DetectorSettings;
import io.lrss.network.incident.IncidentLog;
import io.lrss.network.neighbours.Neighbourhoods;
import io.lrss.network.quantity.QuantitySettings;
import io.lrss.network.sensor.SensorTable;
import io.lrss.network.state.Section;
import io.lrss.network.state.SectionCodec;
import io.lrss.simulation.GeometricGraph;
import io.lrss.simulation.Scenario;
import io.lrss.simulation.SimulatedNetwork;
import io.lrss.solver.Graph;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The detector alone, given the true graph: its state and its size. */
class TopologyChangeDetectorTest {
  /** The detector with the table and the log that it needs. */
  private static final class Rig {
    final SensorTable table = new SensorTable(1, QuantitySettings.NONE);
    final IncidentLog log = new IncidentLog("test", table, DetectorSettings.DEFAULTS);
    final Neighbourhoods neighbours = new Neighbourhoods(table, id -> 0);
    final TopologyChangeDetector detector =
        new TopologyChangeDetector(table, log, neighbours, 100, null);

    void step(
        int t, List<String> ids, double[] readings, boolean hole, Graph graph, List<Alert> alerts) {
      log.begin(SimulatedFeed.time(t), alerts::add);
      if (table.window().size() > 0) {
        table.dropOldest();
      }
      table.take(new Step("test", SimulatedFeed.time(t), 0, ids, readings), t);
      table.retireIf(sensor -> !sensor.isNamed());
      if (graph != null && t % 10 == 0) {
        neighbours.update(graph, graph, table.joined(), row -> true);
      }
      detector.observe(hole, t >= 20);
    }

    void store(Section head) {
      table.store(head);
      log.store(head.section("incidents"));
      neighbours.store(head.section("neighbours"));
      detector.store(head.section("topology"));
    }

    byte[] bytes() {
      Section head = new Section();
      store(head);
      return SectionCodec.write(head, 0);
    }

    Rig restarted() throws IOException {
      Rig rig = new Rig();
      rig.store(SectionCodec.read("test", bytes()));
      return rig;
    }
  }

  @Test
  void aRestartAtEveryStepChangesNothingEvenAsSensorsLeaveDuringAnIncident() throws IOException {
    SimulatedFeed feed = SimulatedFeed.of(800).swap(0, 29, 300).detach(380, 14);
    Graph graph = GeometricGraph.of(feed.network);
    Random random = new Random(1);
    Rig steady = new Rig();
    Rig restarted = new Rig();
    List<Alert> expected = new ArrayList<>();
    List<Alert> actual = new ArrayList<>();
    for (int t = 0; t < feed.values.length; t++) {
      int size = t >= 350 && t < 600 ? 27 : 30;
      List<String> ids = feed.network.sensors().subList(0, size);
      double[] readings = Arrays.copyOf(feed.values[t], size);
      readings[random.nextInt(size)] = t == 0 ? 0 : Double.NaN;
      Graph solved = t >= 20 && (size == 30 || t > 520) ? first(size, graph) : null;
      steady.step(t, ids, readings, t % 97 == 0, solved, expected);
      restarted.step(t, ids, readings, t % 97 == 0, solved, actual);
      restarted = restarted.restarted();
      assertThat(restarted.detector.change()).isEqualTo(steady.detector.change());
    }

    assertThat(expected).hasSizeGreaterThanOrEqualTo(4);
    assertThat(actual).isEqualTo(expected);
    assertThat(restarted.bytes()).isEqualTo(steady.bytes());
  }

  private static Graph first(int nodes, Graph graph) {
    return Graph.ofLaplacian(CommonOps_DDRM.extract(graph.laplacian(), 0, nodes, 0, nodes));
  }

  @Test
  void retiringResolvesWhatIsFiringOnce() {
    SimulatedFeed feed = SimulatedFeed.of(350).swap(0, 29, 300);
    Graph graph = GeometricGraph.of(feed.network);
    Rig rig = new Rig();
    List<Alert> alerts = new ArrayList<>();
    for (int t = 0; t < feed.values.length; t++) {
      rig.step(t, feed.network.sensors(), feed.values[t], false, graph, alerts);
    }
    rig.table.retireIf(sensor -> true);
    rig.table.retireIf(sensor -> true);

    assertThat(alerts)
        .extracting(Alert::status)
        .containsExactly(Alert.Status.FIRING, Alert.Status.RESOLVED);
    assertThat(alerts.get(1).summary()).endsWith("have been retired");
  }

  @Test
  void theLargestNetworkHasItsSwapFoundAndKeepsAFewKilobytesASensor() throws IOException {
    SimulatedNetwork network = new SimulatedNetwork(Scenario.of(5000, 1).withRewiringAt(250));
    Graph graph = GeometricGraph.of(network);
    Rig rig = new Rig();
    List<Alert> alerts = new ArrayList<>();
    for (int t = 0; t < 280; t++) {
      rig.step(t, network.sensors(), network.next(), false, graph, alerts);
    }

    assertThat(alerts).hasSize(1);
    assertThat(alerts.get(0).sensors())
        .extracting(Alert.Affected::id)
        .containsExactlyInAnyOrderElementsOf(network.rewired());
    assertThat((long) rig.bytes().length).isLessThan(rig.detector.approximateBytes());
    assertThat(rig.detector.approximateBytes()).isLessThan(5000 * 3000);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1, 101, Double.NaN})
  void aSensitivityOutOfRangeIsRefusedByName(double sensitivity) {
    assertThatThrownBy(() -> new DetectorSettings(sensitivity)).hasMessageContaining("sensitivity");
  }
}
