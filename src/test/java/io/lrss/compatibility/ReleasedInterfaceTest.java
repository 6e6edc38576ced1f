package io.lrss.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.lrss.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The commands, flags and schemas of each release. ReleasedDataFolderIT has the HTTP routes. */
class ReleasedInterfaceTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** A flag in a command's help, with = if it needs a value. */
  private static final Pattern FLAG = Pattern.compile("(?m)^ {2,6}(?:-\\w, )?(--[\\w-]+=?)");

  static Stream<String> commands() {
    return Stream.of(Release.values()).flatMap(release -> release.lines("flags.txt").stream());
  }

  @ParameterizedTest
  @MethodSource("commands")
  void eachCommandKeepsItsFlags(String line) {
    String command = line.substring(0, line.indexOf(':'));

    Cli help = Cli.run((Object[]) (command + " --help").strip().split(" "));

    assertThat(help.out()).startsWith("Usage: lrss " + command);
    assertThat(FLAG.matcher(help.out()).results().map(flag -> flag.group(1)))
        .contains(line.substring(command.length() + 2).split(" "));
  }

  /** SchemasTest holds the outputs to today's schemas, and so they fit the released ones too. */
  @ParameterizedTest
  @EnumSource
  void eachOutputSchemaKeepsAllThatItPromised(Release release) throws IOException {
    try (Stream<Path> files = Files.list(release.path("schemas"))) {
      assertThat(files.map(file -> file.getFileName().toString().replace(".json", "")))
          .filteredOn(name -> !name.equals("reading"))
          .hasSizeGreaterThanOrEqualTo(4)
          .allSatisfy(name -> assertKeeps(name, released(release, name), current(name)));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aReadingKeepsItsMembersAndNeedsNoNewOne(Release release) throws IOException {
    JsonNode released = released(release, "reading");
    JsonNode current = current("reading");

    assertThat(current.get("required")).isSubsetOf(released.get("required"));
    assertThat(current.get("properties").fieldNames())
        .toIterable()
        .containsAll(released.get("properties")::fieldNames);
  }

  private static void assertKeeps(String path, JsonNode released, JsonNode current) {
    if (released.isObject()) {
      released.forEachEntry(
          (key, value) -> assertKeeps(path + "/" + key, value, current.path(key)));
    } else if (path.endsWith("/required") || path.endsWith("/examples")) {
      assertThat(current).as(path).containsAll(released);
    } else if (!path.endsWith("/description") && !path.endsWith("/title")) {
      assertThat(current.toString()).as(path).isEqualTo(released.toString());
    }
  }

  private static JsonNode released(Release release, String name) throws IOException {
    return JSON.readTree(release.path("schemas/" + name + ".json").toFile());
  }

  private static JsonNode current(String name) throws IOException {
    return JSON.readTree(Path.of("docs/schemas", name + ".json").toFile());
  }
}
