package io.lrss.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.web.history.PageJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  @TempDir Path folder;

  @Test
  void needsNothingButItself() throws IOException {
    Outputs.writeFiles(folder, out -> new Outputs("coast", 8, out).steps(0, 30));

    Path report = Report.write(folder, Optional.empty());

    assertThat(report).isEqualTo(folder.resolve("report.html"));
    assertThat(Files.readString(report))
        .contains("connect-src 'none'", "data-answer='[\"readings\",\"coast\"]'")
        .doesNotContainPattern("<[a-z]+\\s[^<>]*(src|href)=\"(?!data:|#)");
  }

  @Test
  void noNameEndsAnElementOrAnAttribute() throws IOException {
    String name = "'></script><!--<script>alert(1)";
    Outputs.writeFiles(
        folder,
        out ->
            new Outputs(name, List.of(name, "b", "c", "d", "e"), out)
                .steps(0, 3)
                .rewired(1, 2)
                .rejected(0, name));

    assertThat(Files.readString(Report.write(folder, Optional.empty())))
        .contains("\\u003cscript>alert(1)")
        .doesNotContain("<script>alert", "<!--", "[\"network\",\"'");
  }

  @Test
  void staysWithinItsSizeEvenWhenNamesSwellInJson() throws IOException {
    List<String> names = IntStream.range(0, 20).mapToObj(i -> "<".repeat(100) + i).toList();
    Outputs.writeFiles(
        folder, out -> new Outputs("coast", names, out).steps(0, 300).rewired(150, 170));

    Path report = Report.write(folder, List.of(), List.of(), 1_000_000);

    assertThat(Files.size(report)).isBetween(500_000L, 1_000_000L);
    assertThat(Files.readString(report))
        .contains(PageJson.write(List.of("graph", "coast", Outputs.millis(149))))
        .contains(PageJson.write(List.of("graph", "coast", Outputs.millis(299))));
  }
}
