package io.lrss.export;

import static io.lrss.network.DenoisedStep.Flag.BAD;
import static io.lrss.network.DenoisedStep.Flag.GOOD;
import static io.lrss.network.DenoisedStep.Flag.MISSING;
import static io.lrss.network.DenoisedStep.Flag.SUSPECT;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lrss.network.DenoisedStep.Flag;
import io.lrss.settings.Topic;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LookBackTest {
  private static final int ONSET = 600;
  private static final int END = 760;

  private ScriptedJob job = new ScriptedJob(1100);
  private final double[] truth = job.truth[0];
  private ObjIntConsumer<ObjectNode> edit = (step, t) -> {};

  private List<ExportRow> export(int sensor) throws IOException {
    List<String> incidents =
        Stream.concat(job.messages(Topic.ALERTS), job.messages(Topic.FAULTS)).toList();
    return export(sensor, incidents);
  }

  private List<ExportRow> export(int sensor, List<String> incidents) throws IOException {
    List<ExportRow> rows = new ArrayList<>();
    try (FileExport export = new FileExport()) {
      for (String message : incidents) {
        export.accept(Topic.FAULTS, message.getBytes(UTF_8));
      }
      for (int t = 0; t < job.sent[0].length; t++) {
        ObjectNode step = job.step(t);
        edit.accept(step, t);
        export.accept(Topic.DENOISED, step.toString().getBytes(UTF_8));
      }
      export.finish(
          (network, id, row) -> {
            if (id.equals(job.sensors.get(sensor))) {
              rows.add(row);
            }
          });
    }
    assertThat(rows.stream().mapToDouble(ExportRow::raw).toArray()).isEqualTo(job.sent[sensor]);
    return rows;
  }

  private static List<Flag> flags(List<ExportRow> rows, int from, int to) {
    return rows.subList(from, to).stream().map(ExportRow::flag).toList();
  }

  private static void assertFlagged(List<ExportRow> rows, int from, int to, int slack) {
    assertThat(flags(rows, 0, from - slack)).containsOnly(GOOD);
    assertThat(flags(rows, from + slack, to)).isSubsetOf(SUSPECT, BAD);
    assertThat(flags(rows, to + slack, rows.size())).containsOnly(GOOD);
  }

  /** The values' RMS error is small, and their stated errors are neither too small nor idle. */
  private void assertCorrected(int sensor, List<ExportRow> rows, int from, int to, double most) {
    double squares = 0;
    int covered = 0;
    for (int t = from; t < to; t++) {
      double error = rows.get(t).value() - job.truth[sensor][t];
      squares += error * error;
      covered += Math.abs(error) <= 2 * rows.get(t).error() ? 1 : 0;
    }
    assertThat(Math.sqrt(squares / (to - from))).isLessThan(most);
    assertThat(covered).isGreaterThan((int) (0.85 * (to - from)));
    assertThat(rows.get((from + to) / 2).error()).isLessThan(3 * most);
  }

  /** A fill would leave about 0.2, the sensor's own wander. */
  @ParameterizedTest
  @CsvSource({
    "offset, offset, 0",
    "offset, gain, 0",
    "drift, drift, 12",
    "drift, offset, 12",
    "gain, gain, 0",
    "gain about its level, offset, 4",
    "flipped, gain, 0",
    "late, delay, 9",
    "late, disagrees, 9"
  })
  void aFaultIsCorrectedFromItsOnsetToItsEndWhateverTheMessagesSay(
      String fault, String kind, int slack) throws IOException {
    job.spoil(
        0,
        ONSET,
        END,
        t ->
            switch (fault) {
              case "offset" -> truth[t] + 2;
              case "drift" -> truth[t] - 4.0 * (t - ONSET) / (END - ONSET);
              case "gain" -> 1.2 * truth[t];
              case "flipped" -> -truth[t];
              case "late" -> truth[t - 9];
              default -> 20 + 2 * (truth[t] - 20);
            });
    String id =
        job.fires(kind, ONSET + 25, ONSET + 60, 0).ends("recovered", END + 20, END + 40).id();

    List<ExportRow> rows = export(0);

    assertFlagged(rows, ONSET, END, slack);
    assertCorrected(0, rows, ONSET + slack, END, 0.14);
    assertThat(rows.get(ONSET + 20))
        .extracting("flag", "reason", "incident")
        .containsExactly(BAD, kind, id);
    assertThat(rows.get(END + 30))
        .extracting("value", "incident")
        .containsExactly(truth[END + 30], "");
    assertThat(rows.get(ONSET - 30).value()).isEqualTo(truth[ONSET - 30] + 0.01);
    assertThat(flags(export(1), 0, 1100)).containsOnly(GOOD);
  }

  @Test
  void aSwapIsUndone() throws IOException {
    job.spoil(0, ONSET, END, t -> job.truth[5][t]);
    job.spoil(5, ONSET, END, t -> truth[t]);
    job.fires("topology-change", ONSET + 8, ONSET + 30, 0, 5)
        .with("swap")
        .ends("recovered", END + 9, END + 9);

    for (int sensor : new int[] {0, 5}) {
      List<ExportRow> rows = export(sensor);
      assertFlagged(rows, ONSET, END, 0);
      assertCorrected(sensor, rows, ONSET, END, 0.03);
      assertThat(rows.get(ONSET).reason()).isEqualTo("swap");
    }
  }

  @Test
  void readingsThatNoFormExplainsAreReplacedFromTheNeighbours() throws IOException {
    Random random = new Random(1);
    job.spoil(0, ONSET, END, t -> 5000 + 3000 * random.nextDouble());
    job.fires("offset", ONSET + 10, ONSET + 14, 0).ends("recovered", END - 10, END + 20);

    List<ExportRow> rows = export(0);

    assertFlagged(rows, ONSET, END, 0);
    assertCorrected(0, rows, ONSET, END, 0.3);
  }

  @Test
  void noiseIsSmoothedAway() throws IOException {
    Random random = new Random(1);
    job.spoil(0, ONSET, END, t -> truth[t] + 0.6 * random.nextGaussian());
    job.fires("noise", ONSET + 15, ONSET + 40, 0).ends("recovered", END, END + 20);

    List<ExportRow> rows = export(0);

    assertFlagged(rows, ONSET, END, 12);
    assertCorrected(0, rows, ONSET + 12, END, 0.2);
  }

  @Test
  void aFaultThatComesAndGoesLeavesTheQuietStretchesGood() throws IOException {
    job.spoil(0, 500, 560, t -> truth[t] + 3);
    job.spoil(0, 760, 820, t -> truth[t] + 3);
    job.fires("offset", 500, 520, 0).with("intermittent").ends("recovered", 820, 850);

    List<ExportRow> rows = export(0);

    assertThat(flags(rows, 500, 560)).containsOnly(BAD);
    assertThat(flags(rows, 600, 720)).containsOnly(GOOD);
    assertThat(flags(rows, 760, 820)).containsOnly(BAD);
    assertCorrected(0, rows, 760, 820, 0.3);
  }

  @ParameterizedTest
  @CsvSource({"true", "false"})
  void eachStuckRunIsFlaggedFromItsStartAndTheReadingsBetweenAreNot(boolean hasFlags)
      throws IOException {
    job.spoil(0, 600, 660, t -> 0);
    job.spoil(0, 675, 740, t -> 0);
    job.fires("sensor-stuck", 600, 624, 0).ends("recovered", 760, 760);
    edit =
        (step, t) -> {
          if (!hasFlags && step.has("flags")) {
            step.remove(List.of("flags", "reasons", "incidents"));
            step.putObject("error").put("a", 9);
          }
        };

    List<ExportRow> rows = export(0);

    assertThat(IntStream.range(0, 1100).filter(t -> rows.get(t).flag() != GOOD))
        .containsExactlyElementsOf(
            IntStream.range(0, 1100).filter(t -> job.sent[0][t] == 0).boxed().toList());
    assertThat(rows.get(600)).extracting("flag", "reason").containsExactly(BAD, "stuck");
    assertCorrected(0, rows, 600, 660, 0.3);
  }

  @Test
  void aDismissedIncidentLeavesNoFlag() throws IOException {
    job.spoil(0, ONSET, END, t -> truth[t] + 9);
    job.fires("offset", ONSET, ONSET + 20, 0).ends("dismissed", END, END);
    edit =
        (step, t) -> ScriptedJob.flag(step, "a", t == ONSET ? 3 : step.at("/flags/a").asInt(1), "");

    List<ExportRow> rows = export(0);

    assertThat(flags(rows, 0, 1100)).containsOnly(GOOD);
    assertThat(rows.get(700))
        .isEqualTo(
            new ExportRow(
                rows.get(700).time(), truth[700] + 9, GOOD, "", "", truth[700] + 9, Double.NaN));
  }

  @Test
  void anAcceptedFaultEndsWhereItWasAccepted() throws IOException {
    job.spoil(0, ONSET, 1100, t -> truth[t] + 2);
    job.fires("offset", ONSET + 5, ONSET + 20, 0).ends("accepted", END, END);

    List<ExportRow> rows = export(0);

    assertFlagged(rows, ONSET, END, 0);
    assertCorrected(0, rows, ONSET, END, 0.14);
  }

  @ParameterizedTest
  @CsvSource({"accepted", "uncertain"})
  void aFillDoesNotRunIntoWhatFollowsAnUnrepairedFault(String outcome) throws IOException {
    job.spoil(0, ONSET, 1100, t -> 5000 + 1000 * (t % 3));
    job.fires("offset", ONSET, ONSET + 4, 0).ends(outcome, END, END);

    List<ExportRow> rows = export(0);

    assertFlagged(rows, ONSET, END, 0);
    assertCorrected(0, rows, ONSET, END, 0.3);
  }

  @Test
  void aSpikeThatScreeningMissedSpoilsNoEstimate() throws IOException {
    job.spoil(0, ONSET, END, t -> t == 650 ? 0 : truth[t] + 2);
    job.fires("offset", ONSET, ONSET + 20, 0).ends("recovered", END, END + 20);
    job.spoil(1, 300, 360, t -> 7);
    job.fires("sensor-stuck", 300, 324, 1).ends("recovered", 360, 380);
    IntStream.range(2, 6).forEach(neighbour -> job.sent[neighbour][300 + 10 * neighbour] = -99);

    assertThat(export(0).get(650).value()).isCloseTo(truth[650], within(0.5));
    assertCorrected(1, export(1), 300, 360, 0.3);
  }

  @Test
  void aLongOpenFaultIsCorrectedThroughoutAndFilledWhereItTakesAnotherCourse() throws IOException {
    job = new ScriptedJob(6000);
    job.spoil(0, ONSET, 6000, t -> job.truth[0][t] + (t >= 3000 && t < 3500 ? 40 : 2));
    job.fires("offset", ONSET, ONSET + 20, 0);

    List<ExportRow> rows = export(0);

    assertThat(flags(rows, ONSET, 6000)).isSubsetOf(SUSPECT, BAD);
    assertCorrected(0, rows, ONSET, 2900, 0.14);
    assertCorrected(0, rows, 3000, 3500, 0.3);
    assertCorrected(0, rows, 3600, 6000, 0.14);
  }

  @Test
  void gapsSpikesAndMaintenanceInAFaultKeepTheirFlags() throws IOException {
    job.spoil(0, ONSET, END, t -> t / 5 == 130 ? Double.NaN : truth[t] + (t == 700 ? 900 : 2));
    job.fires("offset", ONSET, ONSET + 20, 0).ends("recovered", END, END + 20);
    edit =
        (step, t) -> {
          if (t == 700) {
            step.putObject("error").put("a", 1);
          } else if (t == 610) {
            ScriptedJob.flag(step, "a", 3, "maintenance");
          }
        };

    List<ExportRow> rows = export(0);

    assertThat(rows.get(610)).extracting("flag", "reason").containsExactly(SUSPECT, "maintenance");
    assertThat(rows.get(652).flag()).isEqualTo(MISSING);
    assertThat(rows.get(652).value()).isCloseTo(truth[652], within(0.3));
    assertThat(rows.get(700)).extracting("flag", "reason").containsExactly(BAD, "spike");
    assertThat(rows.get(700).value()).isCloseTo(truth[700], within(0.3));
  }

  @Test
  void withNothingToLearnFromAWrongReadingIsStillNoValue() throws IOException {
    job.spoil(0, 0, 1100, t -> truth[t] + 50);
    job.fires("offset", 0, 20, 0);

    assertThat(export(0)).allMatch(row -> row.flag() != GOOD && Double.isNaN(row.value()));
  }

  @Test
  void oddReadingsAndOddIncidentsLeaveEveryRowWhole() throws IOException {
    String[] kinds = {
      "offset", "delay", "noise", "spikes", "later", "sensor-stuck", "topology-change"
    };
    String[] outcomes = {"", "recovered", "accepted", "dismissed", "uncertain"};
    double[] oddities = {0, Double.NaN, 1e300, -1e-300, 7999};
    for (int seed = 0; seed < 120; seed++) {
      Random random = new Random(seed);
      int steps = 1 + random.nextInt(260);
      job = new ScriptedJob("pier", List.of("a", "b", "c").subList(0, 1 + seed % 3), steps);
      int sensors = job.sensors.size();
      for (int k = 0; k < 3; k++) {
        int from = random.nextInt(steps);
        double odd = oddities[random.nextInt(oddities.length)];
        job.spoil(
            random.nextInt(sensors), from * (k % 2), random.nextInt(from, steps + 1), t -> odd);
        int since = random.nextInt(-20, steps + 20);
        int end = since + random.nextInt(-5, 80);
        String kind = kinds[random.nextInt(kinds.length)];
        boolean pair = kind.startsWith("topology") && sensors > 1;
        job.fires(
                kind,
                since,
                since + random.nextInt(-2, 30),
                pair ? new int[] {0, 1} : new int[] {0})
            .with(pair ? "swap" : k == 0 ? "intermittent" : "other")
            .ends(outcomes[random.nextInt(outcomes.length)], end, end + random.nextInt(-2, 20));
      }

      assertThat(export(0))
          .as("seed %d", seed)
          .allMatch(row -> Double.isNaN(row.raw()) == (row.flag() == MISSING))
          .allMatch(row -> !Double.isInfinite(row.value()) && !(row.error() < 0))
          .allMatch(row -> row.flag() != BAD || Double.isNaN(row.value()) || row.error() >= 0);
    }
  }

  @Test
  void theOrderAndRepeatsOfMessagesDoNotMatter() throws IOException {
    job.spoil(0, ONSET, END, t -> t >= 680 && t < 720 ? 7 : truth[t] + 2);
    job.spoil(3, 640, 800, t -> job.truth[3][t] - 5);
    job.fires("sensor-stuck", 680, 704, 0).ends("recovered", 720, 740);
    job.fires("offset", ONSET + 10, ONSET + 30, 0).ends("recovered", END, END + 20);
    job.fires("offset", 640, 690, 3).ends("recovered", 800, 820);
    List<String> messages = new ArrayList<>(job.messages(Topic.FAULTS).toList());
    job.messages(Topic.ALERTS).forEach(messages::add);
    messages.addAll(List.copyOf(messages));
    Collections.reverse(messages);

    List<ExportRow> rows = export(0);

    assertThat(export(0, messages)).isEqualTo(rows);
    assertThat(Stream.of(679, 680, 719, 720).map(t -> rows.get(t).reason()))
        .containsExactly("offset", "stuck", "stuck", "offset");
    assertCorrected(0, rows, ONSET, 680, 0.14);
    assertCorrected(0, rows, 680, 720, 0.4);
  }
}
