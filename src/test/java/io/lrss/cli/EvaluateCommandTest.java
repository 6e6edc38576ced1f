package io.lrss.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.simulation.Scenario;
import io.lrss.simulation.SimulatedNetwork;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EvaluateCommandTest {
  private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");

  @TempDir Path folder;

  private Path wide(String name, int sensors, int steps) throws IOException {
    SimulatedNetwork network = new SimulatedNetwork(Scenario.of(sensors, 1).withRank(4));
    List<String> lines = new ArrayList<>(List.of("time," + String.join(",", network.sensors())));
    for (int t = 0; t < steps; t++) {
      lines.add(
          Arrays.stream(network.next())
              .mapToObj(Double::toString)
              .collect(Collectors.joining(",", START.plusSeconds(300L * t) + ",", "")));
    }
    return Files.write(folder.resolve(name), lines);
  }

  /** The cells that follow {@code first} in the first such row under a heading. */
  private static List<String> row(Cli result, String heading, String... first) {
    return result
        .out()
        .lines()
        .dropWhile(line -> !line.startsWith("## " + heading))
        .map(line -> Arrays.stream(line.split("\\|")).skip(1).map(String::strip).toList())
        .filter(cells -> cells.size() > first.length)
        .filter(cells -> cells.subList(0, first.length).equals(List.of(first)))
        .map(cells -> cells.subList(first.length, cells.size()))
        .findFirst()
        .orElseThrow(() -> new AssertionError(List.of(first) + " is not in " + result));
  }

  @Test
  void aFileGetsEveryMeasurementBesideItsPeers() throws IOException {
    Cli result = Cli.run("evaluate", wide("pier.csv", 12, 660), "--trials", 2, "--slide", 5);

    assertThat(result.exit()).isZero();
    assertThat(row(result, "Added noise", "pier"))
        .hasSize(5)
        .allSatisfy(error -> assertThat(Double.valueOf(error)).isBetween(0.3, 1.2));
    List<Double> gaps =
        row(result, "Error on hidden", "pier").stream().map(Double::valueOf).toList();
    assertThat(gaps.get(0)).isLessThan(gaps.get(2));
    assertThat(row(result, "Swaps", "pier", "lrss"))
        .startsWith("100% of 2")
        .endsWith("0 in 360 steps", "0.00");
    assertThat(row(result, "Swaps", "pier", "Random Cut Forest").get(0)).endsWith("% of 2");
    assertThat(row(result, "Other changes", "pier", "lrss").get(2)).matches("(50|100)% of 2");
  }

  @Test
  void settingsApplyAndSeveralFilesArePooled() throws IOException {
    Cli result =
        Cli.run(
            "evaluate",
            wide("pier.csv", 6, 560),
            wide("quay.csv", 6, 600),
            "--trials=2",
            "--slide=10",
            "--steps=570",
            "--sensitivity=0",
            "--no-forest");

    assertThat(row(result, "Swaps", "pooled", "lrss"))
        .containsExactly("0% of 4", "-", "0 in 530 steps", "0.00");
    assertThat(row(result, "Other changes", "pooled", "lrss")).containsOnly("-");
    assertThat(row(result, "Incidents for", "pooled").get(0)).endsWith("% of 4");
    assertThat(result.out()).contains("geometric mean").doesNotContain("Forest");
  }

  @Test
  void aLongTableWithJitterIsMeasuredOnItsGridAndAShortOneWithoutAlerts() throws IOException {
    SimulatedNetwork network = new SimulatedNetwork(Scenario.of(5, 1).withRank(4));
    Random random = new Random(1);
    List<String> lines = new ArrayList<>(List.of("time,sensor,value"));
    for (int t = 0; t < 150; t++) {
      double[] step = network.next();
      for (int i = 0; i < step.length; i++) {
        Instant time = START.plusSeconds(300L * t + random.nextInt(20));
        lines.add(time + "," + network.sensors().get(i) + "," + step[i]);
      }
    }

    Cli jittered = Cli.run("evaluate", Files.write(folder.resolve("long.csv"), lines));
    Cli tidy = Cli.run("evaluate", wide("wide.csv", 5, 150));

    assertThat(row(jittered, "Added noise", "long")).isEqualTo(row(tidy, "Added noise", "wide"));
    assertThat(jittered.err()).contains("needs 4 sensors and 550 steps, and there are 5 and 150");
    assertThat(jittered.out()).doesNotContain("Swaps");
  }

  @Test
  void plantedFaultsAndLabelledEventsAreCountedForEachDetectorAtTheSameFalseAlarms()
      throws IOException {
    Path file = wide("pier.csv", 12, 700);
    List<String> lines = new ArrayList<>(Files.readAllLines(file));
    for (int t = 400; t < 420; t++) {
      lines.set(t + 1, lines.get(t + 1).replaceFirst(",[^,]*", ",-" + (900 + t)));
    }
    Files.write(file, lines);
    Files.writeString(
        folder.resolve("pier.events.csv"),
        "\ufeffStart;End;Sensors;Kind\r\n"
            + "2026-03-02 09:20;2026-03-02 11:00;s01;fault\r\n"
            + "2026-03-02 03:00;2026-03-02 05:00;s07 s08;fault\r\n"
            + "2026-03-02 06:00;2026-03-02 08:00;s09;minor\r\n");

    Cli result = Cli.run("evaluate", file, "--trials=2", "--slide=10", "--faults-only");

    assertThat(result.out()).doesNotContain("Added noise");
    List<String> own = row(result, "Faults", "pier", "lrss");
    assertThat(own.get(5)).matches("([7-9]|10)0% of 10");
    assertThat(own).endsWith("50% of 2", "0 in 400 steps");
    for (String peer : List.of("PCA residual", "neighbour median", "Random Cut Forest")) {
      assertThat(row(result, "Faults", "pier", peer))
          .endsWith("0 in 400 steps")
          .element(5)
          .asString()
          .endsWith("of 10");
    }
    assertThat(row(result, "The export", "pier"))
        .hasSize(4)
        .first()
        .asString()
        .matches("[1-3] of 3");
    assertThat(row(result, "Faults", "pier", "neighbour median").get(7)).isEqualTo("50% of 2");
    assertThat(row(result, "Incidents on", "pier"))
        .startsWith("50% of 2", "50% of 2")
        .endsWith("0.00%", "0.00", "-", "-");
    assertThat(row(result, "Incidents for", "pier").subList(6, 8))
        .satisfiesExactly(
            planted -> assertThat(planted).matches("([5-9]\\d|100)% of 12"),
            lasting -> assertThat(lasting).isEqualTo("-"));
  }

  @Test
  void aChangeWantsATopologyAlertAndEventsPastTheStepsAreSaidToBeLeftOut() throws IOException {
    Files.writeString(
        folder.resolve("pier.events.csv"),
        """
        start,end,sensors,kind
        2026-03-02T09:20:00Z,2026-03-02T11:00:00Z,s1,Change
        2026-03-03T09:20:00Z,2026-03-03T11:00:00Z,s2,fault
        """);

    Cli result =
        Cli.run(
            "evaluate",
            wide("pier.csv", 6, 800),
            "--steps=560",
            "--trials=1",
            "--slide=10",
            "--faults-only",
            "--no-forest");

    assertThat(row(result, "Incidents on", "pier"))
        .containsExactly("-", "-", "-", "0.00%", "0.00", "0% of 1", "0.00");
    assertThat(result.err()).contains("1 of 2 events are not scored", "560 steps", "raise --steps");
  }

  @Test
  void aRewiredSyntheticGraphIsFound() {
    assertThat(row(Cli.run("evaluate", "rewiring", "--trials", 1), "A rewired", "GRID"))
        .startsWith("100% of 1")
        .endsWith("0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                                   | Missing a FILE or a COMMAND
          @absent.csv                          | absent.csv
          @pier.csv @brief.csv                 | brief.csv: denoising is measured on at least 120 steps
          @pier.csv --window 200               | at least 220 steps (the window and 20 more), and there are 130
          @lone.csv                            | lone.csv: denoising is measured on at least 2 sensors
          @pier.csv --trials 0                 | --trials must be at least 1
          @pier.csv --steps -1                 | --steps must be at least 1
          @pier.csv --correlation 1,1,1        | only as one number
          @pier.csv --sensors @few.csv         | few.csv: no row for the sensor
          @pier.csv --events @few.csv          | few.csv: expected a header such as start,end
          @pier.csv --events @who.csv          | line 2: the readings have no sensor "s9"
          @pier.csv --events @when.csv         | line 2: "1/3/2026" is not a time
          rewiring --trials 0                  | --trials must be at least 1
          """)
  void badInputIsRefusedBeforeAnythingIsMeasured(String line, String words) throws IOException {
    wide("pier.csv", 3, 130);
    wide("brief.csv", 3, 50);
    wide("lone.csv", 1, 130);
    Files.writeString(folder.resolve("who.csv"), "start,end,sensors\n2026-03-01,2026-03-02,s9\n");
    Files.writeString(folder.resolve("when.csv"), "start,end\n1/3/2026,2/3/2026\n");
    Files.writeString(folder.resolve("few.csv"), "id,x,y\ns1,0,0\n");

    Cli result =
        Cli.run(
            Arrays.stream(("evaluate " + line).split(" "))
                .map(word -> word.replace("@", folder + "/"))
                .toArray());

    assertThat(result.err()).contains("lrss: ", words).doesNotContain("100%");
    assertThat(result.out()).isEmpty();
    assertThat(result.exit()).isEqualTo(2);
  }
}
