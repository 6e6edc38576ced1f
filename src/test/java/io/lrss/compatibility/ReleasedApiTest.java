package io.lrss.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.solver.GlLrss;
import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.config.Options;
import japicmp.model.JApiClass;
import japicmp.output.stdout.StdoutOutputGenerator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A program that was written or compiled against a release's solver must keep working. */
class ReleasedApiTest {
  private static final String PACKAGE = "io/lrss/solver";

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void japicmpFindsNoIncompatibleChange(Release release) throws Exception {
    Path classes =
        Path.of(GlLrss.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    JApiCmpArchive current =
        Files.isDirectory(classes) ? jar(classes, "current") : archive(classes);
    Options options = Options.newDefault();
    options.setOutputOnlyModifications(true);

    List<JApiClass> compared =
        new JarArchiveComparator(new JarArchiveComparatorOptions())
            .compare(jar(compileApi(release), "released"), current);
    List<JApiClass> broken = new ArrayList<>(compared);
    broken.removeIf(type -> type.isBinaryCompatible() && type.isSourceCompatible());

    assertThat(compared).filteredOn(type -> type.getOldClass().isPresent()).hasSize(9);
    assertThat(broken.size())
        .as(() -> new StdoutOutputGenerator(options, broken).generate())
        .isZero();
  }

  private Path compileApi(Release release) throws IOException {
    Path classes = folder.resolve("released");
    String api = Files.readString(release.path("api.txt"));
    String imports = api.substring(0, api.indexOf("\npublic "));
    List<String> arguments = new ArrayList<>(List.of("-proc:none", "-d", classes.toString()));
    for (String source : api.substring(imports.length()).strip().split("\n\n")) {
      String name = source.replaceFirst("(?s)^[a-z ]+(\\w+).*", "$1");
      arguments.add(Files.writeString(folder.resolve(name + ".java"), imports + source).toString());
    }
    run("javac", arguments.toArray(String[]::new));
    return classes;
  }

  private JApiCmpArchive jar(Path classes, String name) {
    Path jar = folder.resolve(name + ".jar");
    run("jar", "cf", jar.toString(), "-C", classes.toString(), PACKAGE);
    return archive(jar);
  }

  private static JApiCmpArchive archive(Path jar) {
    return new JApiCmpArchive(jar.toFile(), "n.a.");
  }

  private static void run(String tool, String... arguments) {
    assertThat(ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, arguments))
        .as(tool)
        .isZero();
  }
}
