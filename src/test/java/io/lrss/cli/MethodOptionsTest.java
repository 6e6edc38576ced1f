package io.lrss.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.lrss.evaluation.methods.Methods;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** {@code solve} with {@code --method}, {@code --parameter}, {@code --sensors} and clusters. */
class MethodOptionsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void eachMethodPrintsWhatItGivesAndNoMore(Methods method) throws IOException {
    JsonNode result = json(solve("--method", method));

    assertThat(result.path("laplacian").size()).isEqualTo(method.givesGraph() ? 8 : 0);
    assertThat(result.has("laplacian")).isEqualTo(method.givesGraph());
    assertThat(result.path("signal").path(7).size()).isEqualTo(method.givesSignal() ? 50 : 0);
    assertThat(result.has("signal")).isEqualTo(method.givesSignal());
    assertThat(result.has("rank")).isEqualTo(method.givesSignal());
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"PCAG", "RPCAG"})
  void eachGraphSplitsIntoTheTwoGroups(Methods method) throws IOException {
    JsonNode result = json(solve("--method", method, "--degree", 3, "--clusters", 2));

    assertThat(result.get("clusters")).hasToString("[0,1,0,1,0,1,0,1]");
  }

  @Test
  void knnGoesByThePlacesWhenGivenThem() throws IOException {
    Path places =
        Files.writeString(
            folder.resolve("places.csv"),
            "id,x,y\nh,9,1\ng,9,0\nf,8,1\ne,8,0\nd,1,1\nc,1,0\nb,0,1\na,0,0\n");

    Cli run = solve("--method", "knn", "--sensors", places, "--degree", 3, "--clusters", 2);

    assertThat(json(run).get("clusters")).hasToString("[0,0,0,0,1,1,1,1]");
  }

  @Test
  void aParameterReachesItsMethod() throws IOException {
    Cli run = solve("--method", "pcag", "--parameter", "rank=3");

    assertThat(json(run).at("/parameters/rank").asInt()).isEqualTo(3);
  }

  @Test
  void filledGapsAndIgnoredSettingsAreSaid() throws IOException {
    assertThat(solve("--method", "knn", "--gamma", 2).err())
        .contains("knn has no gamma", "1 missing");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--method pca                       | the methods are",
        "--method pcag --clusters 2         | pcag learns no graph",
        "--clusters 9                       | from 1 to the 8 sensors",
        "--parameter rho=1                  | is for a comparison --method",
        "--method knn --parameter rho=1     | knn has no parameter",
        "--method gms --parameter lambda=-1 | lambda must be a number above 0",
        "--method lge --sensors places.csv  | lge makes no use of --sensors"
      })
  void optionsThatDoNotFitAreRefused(String options, String reason) throws IOException {
    Cli run = solve((Object[]) options.split(" "));

    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains(reason);
    assertThat(run.out()).isEmpty();
  }

  private static JsonNode json(Cli run) throws IOException {
    assertThat(run.exit()).as(run.err()).isZero();
    return new ObjectMapper().readTree(run.out());
  }

  /** Solves eight sensors that follow two random walks in turn, with one cell missing. */
  private Cli solve(Object... options) throws IOException {
    Random random = new Random(3);
    StringBuilder text = new StringBuilder("a,b,c,d,e,f,g,h");
    double[] walks = new double[2];
    for (int t = 0; t < 50; t++) {
      walks[0] += random.nextGaussian();
      walks[1] += random.nextGaussian();
      for (int i = 0; i < 8; i++) {
        text.append(i == 0 ? '\n' : ',')
            .append(t == 7 && i == 2 ? "" : walks[i % 2] + 0.1 * random.nextGaussian());
      }
    }
    Path file = Files.writeString(folder.resolve("groups.csv"), text.append('\n'));
    return Cli.run(Stream.concat(Stream.of("solve", file), Stream.of(options)).toArray());
  }
}
