package io.lrss.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.lrss.linalg.Kernels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code mvn package} made, and what a fresh clone makes for itself. */
class PackageIT {
  private static final Path TARBALL =
      Path.of(System.getProperty("lrss.package", "target/absent.tar.gz")).toAbsolutePath();

  @TempDir Path folder;

  @Test
  @Tag("slow")
  void theUnpackedPackageReplaysFromAPathWithSpacesThroughALink() throws Exception {
    Path home = Files.createDirectory(folder.resolve("my tools"));
    run("tar", "-xzf", TARBALL, "-C", home, "--strip-components=1");
    assertThat(home.resolve("lrss-job.jar")).exists();
    assertThat(home.resolve("flink-conf")).isNotEmptyDirectory();
    assertThat(home.resolve("docker/resume.sh")).isExecutable();
    assertThat(home.resolve("docker/prometheus-rules.yaml")).exists();

    Path link = Files.createSymbolicLink(folder.resolve("lrss"), Path.of("my tools/bin/lrss"));

    assertThat(replayWith(link).err()).isEmpty();
    // With -Xshare:on, Java refuses to start unless the archive that the first run made fits.
    assertThat(folder.resolve("my cache/lrss").toFile().listFiles())
        .singleElement()
        .matches(archive -> archive.length() > 0);
    assertThat(run("env", "JAVA_OPTS=-Xshare:on", link, "--version").out()).startsWith("lrss ");
  }

  @Test
  @Tag("slow")
  void aCloneBuildsItselfOnceAndReplays() throws Exception {
    assumeTrue(Files.exists(Path.of(".git")), "skipped: this is not a git checkout");
    run("git", "clone", "--quiet", Path.of("").toAbsolutePath().toUri(), "a clone");
    Path launcher = folder.resolve("a clone/bin/lrss");

    assertThat(replayWith(launcher).err()).contains("lrss: building");
    assertThat(run(launcher, "--version").err()).isEmpty();
  }

  private Cli replayWith(Path launcher) throws Exception {
    Stream<String> rows =
        IntStream.range(10, 40)
            .mapToObj(t -> "2026-03-01T10:%d:00Z,%d,%d,%d".formatted(t, t % 7, t % 5, t % 3));
    Files.write(folder.resolve("pier.csv"), Stream.concat(Stream.of("time,a,b,c"), rows).toList());

    Cli replay = run(launcher, "replay", "pier.csv", "--out", "the results");

    assertThat(replay.out())
        .startsWith("readings  30: 30 accepted")
        .contains("through Kafka and Flink, on " + Kernels.best().name());
    assertThat(Files.readAllLines(folder.resolve("the results/denoised.jsonl"))).hasSize(30);
    return replay;
  }

  private Cli run(Object... command) throws Exception {
    ProcessBuilder builder = new ProcessBuilder(Stream.of(command).map(Object::toString).toList());
    builder.environment().put("XDG_CACHE_HOME", folder.resolve("my cache").toString());
    try (LrssProcess process = new LrssProcess(folder, builder)) {
      assertThat(process.awaitExit()).as(process.err()).isZero();
      return new Cli(0, process.out(), process.err());
    }
  }
}
