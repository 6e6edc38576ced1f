package io.lrss.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.lrss.evaluation.methods.Methods;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code evaluate clusters} and {@code evaluate steps}. */
class EvaluateClusteringTest {
  private static final int SENSORS = 12;
  private static final int STEPS = 60;

  @TempDir Path folder;

  @Test
  void clustersAreScoredAgainstTheLabelsForEveryGraph() throws IOException {
    Path labels = sensors("id,x,y,label", i -> i + ",0," + (i % 2 == 0 ? "even" : "odd"));

    Cli run = Cli.run("evaluate", "clusters", twoGroups(), "--labels", labels, "--degree", 4);

    assertThat(run.out()).as(run.err()).startsWith("## 12 sensors in 2 clusters");
    for (Methods method : Methods.values()) {
      assertThat(run.out().contains("| " + method + " ")).isEqualTo(method.givesGraph());
    }
    assertThat(row(run, "gl-lrss")).containsOnly(1.0).hasSize(6);
    // The places cut the line into halves, and each half holds three sensors of each label.
    assertThat(row(run, "knn on places").subList(0, 3)).containsExactly(0.4545, 0.5, 0.0);
  }

  @Test
  void labelsThatAreMissingOrAllTheSameAreRefused() throws IOException {
    Path lacking = sensors("id,label", i -> i == 5 ? "" : "group " + i % 2);
    assertRefused(
        Cli.run("evaluate", "clusters", twoGroups(), "--labels", lacking), "label", "\"s5\"");

    Path alike = sensors("id,label", i -> "all");
    assertRefused(
        Cli.run("evaluate", "clusters", twoGroups(), "--labels", alike), "the same label");
  }

  @Test
  void denoisingHelpsTheStepsToCluster() throws IOException {
    Cli run =
        Cli.run("evaluate", "steps", phases("y.csv", STEPS), "--added-noise", 2, "--trials", 2);

    assertThat(run.out()).as(run.err()).startsWith("## 60 steps in 3 clusters");
    for (Methods method : Methods.values()) {
      assertThat(run.out().contains("| " + method + " ")).isEqualTo(method.givesSignal());
    }
    List<Double> noisy = row(run, "noisy readings");
    List<Double> denoised = row(run, "gl-lrss");
    assertThat(noisy.get(3)).as("error").isCloseTo(1, within(0.05));
    assertThat(denoised.get(3)).as("error").isLessThan(0.7);
    assertThat(denoised.get(0)).as("Rand").isGreaterThan(noisy.get(0));
  }

  @ParameterizedTest
  @CsvSource({
    "--clusters, 61, from 1 to the 60 steps",
    "--added-noise, 0, above 0",
    "--trials, 0, from 1 to 100"
  })
  void aNumberOutOfRangeIsNamed(String option, String value, String range) throws IOException {
    assertRefused(
        Cli.run("evaluate", "steps", phases("y.csv", STEPS), option, value), option, range);
  }

  @Test
  void axesMustMatch() throws IOException {
    assertRefused(
        Cli.run("evaluate", "steps", phases("x.csv", STEPS), phases("y.csv", STEPS - 1)),
        "y.csv must have the same sensors and as many steps");
  }

  private static void assertRefused(Cli run, String... words) {
    assertThat(run.exit()).as(run.err()).isEqualTo(2);
    assertThat(run.err()).contains(words);
    assertThat(run.out()).isEmpty();
  }

  /** The means in the printed row of that name. */
  private static List<Double> row(Cli run, String name) {
    return run.out()
        .lines()
        .map(line -> line.split(" *\\| *"))
        .filter(cells -> cells.length > 1 && cells[1].equals(name))
        .flatMap(cells -> Arrays.stream(cells).skip(2))
        .map(cell -> Double.valueOf(cell.replaceAll(" ±.*", "")))
        .toList();
  }

  /** The even sensors follow one random walk, and the odd ones another. */
  private Path twoGroups() throws IOException {
    Random random = new Random(1);
    double[] walks = new double[2];
    return table(
        "groups.csv",
        STEPS,
        t -> {
          Arrays.setAll(walks, k -> walks[k] + random.nextGaussian());
          return line(i -> walks[i % 2] + 0.1 * random.nextGaussian());
        });
  }

  /** Three patterns over the sensors, each held for a third of the time. */
  private Path phases(String name, int steps) throws IOException {
    return table(name, steps, t -> line(i -> i % 3 == 3 * t / steps ? 1.5 : 0.5));
  }

  private Path table(String name, int steps, IntFunction<String> step) throws IOException {
    String rows = IntStream.range(0, steps).mapToObj(step).collect(Collectors.joining());
    return Files.writeString(folder.resolve(name), line(i -> "s" + i) + rows);
  }

  private static String line(IntFunction<Object> cell) {
    return IntStream.range(0, SENSORS)
        .mapToObj(i -> cell.apply(i).toString())
        .collect(Collectors.joining(",", "", "\n"));
  }

  private Path sensors(String header, IntFunction<String> rest) throws IOException {
    return Files.writeString(
        folder.resolve("sensors.csv"),
        IntStream.range(0, SENSORS)
            .mapToObj(i -> "s" + i + "," + rest.apply(i))
            .collect(Collectors.joining("\n", header + "\n", "\n")));
  }
}
