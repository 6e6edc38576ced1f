package io.lrss.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.bench.StartupBench;
import io.lrss.simulation.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BenchCommandIT {
  @Test
  void theSolverPartsPrintTheirTables() {
    var result = Cli.run("bench", "solver", "step", "scaling", "kernels", "accuracy", "--quick");

    assertThat(result.exit()).as(result.err()).isZero();
    assertThat(result.out())
        .containsPattern("simulated 20 x 40( \\| [0-9.]+){7} \\|")
        .contains("The whole step", "by size", "against 1e-5", "eigenvectors");
  }

  @ParameterizedTest
  @Tag("slow")
  @Tag("benchmark")
  @CsvSource({
    "throughput, parallelism 2, 6",
    "latency, 1, 4",
    "networks, 2, 9",
    "bytes, 10 x 30, 3",
    "startup, --help, 1",
    "cores, (taskset|alone), 3",
    "limit, identical, 4",
    "replay, 25, 1"
  })
  void eachPipelinePartPrintsItsFigures(String part, String row, int figures) {
    var result = Cli.run("bench", part, "--quick");

    assertThat(result.exit()).as(result.err()).isZero();
    assertThat(result.out()).containsPattern(" " + row + "( +\\| [0-9.]+){" + figures + "} +\\|");
  }

  @Test
  void anotherBuildIsTimedBesideThisOne(@TempDir Path other) throws IOException {
    Path launcher = Files.createDirectory(other.resolve("bin")).resolve("lrss");
    assertThat(Files.writeString(launcher, "#!/bin/sh\n").toFile().setExecutable(true)).isTrue();
    Files.createFile(other.resolve("pom.xml"));
    Path built = Files.createDirectories(other.resolve("target/launcher"));
    Files.writeString(built.resolve("classpath"), System.getProperty("java.class.path"));

    var result = Cli.run("bench", "step", "scaling", "state", "--quick", "--release", other);

    assertThat(result.out())
        .as(result.err())
        .containsPattern("20 sensors( \\| [0-9.]+){3} \\|")
        .containsPattern("20 x 40( \\| [0-9.]+){3} \\|")
        .containsPattern("30 sensors \\| ([0-9]+) \\| \\1 \\| 1 \\|");
    assertThat(Cli.run("bench", "step", "--release", built).err()).contains("has no bin/lrss");
  }

  @Test
  void aFileWithGapsIsMeasured(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("pier.csv");
    StartupBench.simulate(file, Scenario.of(6, 1), 400);
    Files.writeString(file, Files.readString(file).replaceAll("(?m)(:[05]0:00Z,)[^,]*", "$1"));

    var result = Cli.run("bench", "step", "solver", "accuracy", "--quick", "--file", file);

    assertThat(result.out())
        .as(result.err())
        .containsPattern("pier 6 x 100( \\| [0-9.]+){3} \\|")
        .containsPattern("pier, 6 sensors \\| 0.[0-9]+( \\| [0-9.]+){3} \\|");
  }

  @Test
  void aFileThatIsTooShortIsRefused(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("short.csv"), "time,a,b\n2026-01-01,1,2\n2026-01-02,2,4\n");

    var result = Cli.run("bench", "solver", "--file", file.toString());

    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.err()).contains("short.csv", "400 steps");
  }
}
