package io.lrss.format.message;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.lrss.network.Alert;
import io.lrss.network.DenoisedStep;
import io.lrss.network.GraphResult;
import io.lrss.network.Limits;
import io.lrss.network.Reading;
import io.lrss.network.Rejection;
import io.lrss.solver.Graph;
import io.lrss.solver.Parameters;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MessageWriterTest {
  private static final Instant TIME = Instant.parse("2026-03-01T10:00:00Z");

  /** As many as a network may have, as long as they may be, and of three bytes a character. */
  private static final List<String> LONGEST =
      IntStream.range(0, Limits.SENSORS)
          .mapToObj(i -> "%04d".formatted(i) + "語".repeat(Limits.NAME_LENGTH - 4))
          .toList();

  private final MessageWriter writer = new MessageWriter();
  private final ObjectMapper mapper = new ObjectMapper();

  private static GraphResult chain(List<String> names) {
    int n = names.size();
    double[] weights = new double[n - 1];
    Arrays.fill(weights, n / 2.0 / (n - 1));
    return new GraphResult(
        "coast",
        TIME,
        TIME.minusSeconds(60),
        20,
        100,
        names.stream().map(id -> new GraphResult.Node(id, GraphResult.Status.ACTIVE)).toList(),
        Graph.of(n, IntStream.range(0, n - 1).toArray(), IntStream.range(1, n).toArray(), weights),
        new Parameters(0.4, 2.1, 3, 0.5, false),
        new GraphResult.Effort(true, 4, true, 2),
        new GraphResult.Change(Double.NaN, 5, 0.25));
  }

  private static String text(byte[] message) {
    return new String(message, UTF_8).replace('"', '\'');
  }

  @Test
  void writesAGraphInNodeLinkForm() {
    assertThat(text(writer.graph(chain(List.of("a", "b\\"))).get(0)))
        .isEqualTo(
            "{'id':'coast/graph/2026-03-01T10:00:00Z','network':'coast','time':'2026-03-01T10:00:00Z',"
                + "'window':{'from':'2026-03-01T09:59:00Z','to':'2026-03-01T10:00:00Z','steps':20,'fullSteps':100},"
                + "'directed':false,'multigraph':false,"
                + "'nodes':[{'id':'a','status':'active'},{'id':'b\\\\','status':'active'}],"
                + "'edges':[{'source':'a','target':'b\\\\','weight':1.0}],"
                + "'parameters':{'alpha':0.4,'beta':2.1,'gamma':3.0,'noise':0.5,'refit':false},"
                + "'solver':{'warm':true,'iterations':4,'converged':true,'rank':2},"
                + "'change':{'score':null,'threshold':5.0,'warmUp':0.25}}");
  }

  @Test
  void theLargestGraphComesInPartsThatJoinUp() throws IOException {
    List<byte[]> parts = writer.graph(chain(LONGEST));
    List<String> nodes = new ArrayList<>();
    List<String> ids = new ArrayList<>();
    double degrees = 0;
    for (byte[] part : parts) {
      assertThat(part.length).isLessThanOrEqualTo(1_000_000);
      JsonNode graph = mapper.readTree(part);
      ids.add(graph.get("id").asText());
      assertThat(graph.get("part").asInt()).isEqualTo(ids.size());
      assertThat(graph.get("parts").asInt()).isEqualTo(parts.size());
      graph.get("nodes").forEach(node -> nodes.add(node.get("id").asText()));
      degrees +=
          2 * graph.get("edges").valueStream().mapToDouble(e -> e.get("weight").asDouble()).sum();
    }
    assertThat(ids).doesNotHaveDuplicates();
    assertThat(nodes).isEqualTo(LONGEST);
    assertThat(degrees / Limits.SENSORS).isCloseTo(1, within(2e-7));
  }

  @Test
  void eachPartOfADenoisedStepIsAReading() {
    double[] values = new double[Limits.SENSORS];
    boolean[] imputed = new boolean[Limits.SENSORS];
    Arrays.fill(values, -Math.PI * 1e-100);
    Arrays.fill(imputed, true);
    List<String> sensors = new ArrayList<>();
    for (byte[] part :
        writer.denoised(
            new DenoisedStep(
                "coast", TIME, LONGEST, values, values, imputed, values, values, values))) {
      assertThat(part.length).isLessThanOrEqualTo(1_000_000);
      Reading reading =
          new Feed("json").decoder().decode(null, part, Feed.ORIGIN).readings().get(0);
      assertThat(reading.network()).isEqualTo("coast");
      assertThat(reading.values()).containsOnly(values[0]);
      sensors.addAll(reading.sensors());
    }
    assertThat(sensors).isEqualTo(LONGEST);
  }

  @Test
  void aDenoisedStepCarriesWhatWasSent() {
    DenoisedStep step =
        new DenoisedStep(
            "n",
            TIME,
            List.of("a", "b"),
            new double[] {7.14, 6},
            new double[] {7.2, Double.NaN},
            new boolean[] {false, true},
            new double[] {Double.NaN, 0.25},
            new double[] {5.5, Double.NaN},
            new double[] {0.5, Double.NaN});
    assertThat(text(writer.denoised(step).get(0)))
        .endsWith(
            "'values':{'a':7.14,'b':6.0},'imputed':['b'],"
                + "'error':{'b':0.25},'expected':{'a':5.5},'expectedError':{'a':0.5},'raw':{'a':7.2,'b':null},'flags':{},'reasons':{},'incidents':{}}");
  }

  @Test
  void aHugeAlertKeepsItsMostAffectedSensors() throws IOException {
    List<Alert.Affected> sensors =
        LONGEST.stream().map(id -> new Alert.Affected(id, 1, List.of(), List.of())).toList();
    byte[] message =
        writer.alert(
            new Alert(
                "n",
                "i",
                Alert.Kind.SENSOR_SILENT,
                Alert.Status.FIRING,
                TIME,
                TIME,
                1,
                sensors,
                "silent"));
    JsonNode alert = mapper.readTree(message);
    assertThat(message.length).isLessThanOrEqualTo(1_000_000);
    assertThat(alert.at("/sensors/0/id").asText()).isEqualTo(LONGEST.get(0));
    assertThat(alert.get("sensors").size() + alert.get("omitted").asInt())
        .isEqualTo(Limits.SENSORS);
  }

  @Test
  void rejectionsOfOneRecordHaveStableAndDistinctIds() throws IOException {
    assertThat(rejectionId("step 1 had closed"))
        .isEqualTo(rejectionId("step 1 had closed"))
        .isNotEqualTo(rejectionId("step 2 had closed"))
        .startsWith("lrss.readings/2/17/");
  }

  private String rejectionId(String detail) throws IOException {
    Rejection rejection = new Rejection(Rejection.Reason.LATE, detail, "n", Feed.ORIGIN, "");
    return mapper.readTree(new MessageWriter().rejection(rejection)).get("id").asText();
  }

  @Test
  void aGraphThatIsPublishedAgainHasTheBytesOfOneWrittenAfresh() {
    GraphResult first = chain(List.of("a", "b\"", "語"));
    writer.graph(first);
    List<GraphResult.Node> renamed = chain(List.of("a", "b", "c")).nodes();

    for (List<GraphResult.Node> nodes : List.of(first.nodes(), renamed, renamed)) {
      GraphResult again =
          new GraphResult(
              "coast",
              TIME.plusSeconds(60),
              TIME,
              21,
              100,
              nodes,
              first.graph(),
              first.parameters(),
              first.solver(),
              first.change());
      assertThat(writer.graph(again))
          .singleElement()
          .isEqualTo(new MessageWriter().graph(again).get(0));
    }
  }
}
