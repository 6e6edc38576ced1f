package io.lrss.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.evaluation.methods.Methods;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;

/** Runs every experiment once, at the quick effort, and reads what it wrote. */
class EvaluatePaperCommandTest {
  @TempDir static Path folder;

  private static Cli run;

  @BeforeAll
  static void runQuickly() {
    run = Cli.run("evaluate", "paper", "--quick", "--out", folder);
    assertThat(run.exit()).as(run.err()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"rgg", "grid"})
  void everyMethodHasAFigureForWhatItGivesAndNoOther(String family) throws IOException {
    for (Methods method : Methods.values()) {
      for (String settings : List.of("tuned", "untuned")) {
        String row = method + "," + settings;
        assertThat(cell("methods-" + family, row, "F").isEmpty())
            .as(row)
            .isNotEqualTo(method.givesGraph());
        assertThat(cell("methods-" + family, row, "LCE sd").isEmpty())
            .as(row)
            .isNotEqualTo(method.givesSignal());
      }
    }
    assertThat(figure("methods-" + family, "gl-lrss,tuned", "LCE"))
        .isLessThan(figure("methods-" + family, "raw readings,", "LCE") / 2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"diagonal-r", "symmetric-r"})
  void knowingRHelps(String table) throws IOException {
    assertThat(figure(table, "known,untuned", "LCE"))
        .isLessThan(figure(table, "unknown,untuned", "LCE"));
  }

  @Test
  void theSweepsMoveAsThePaperSays() throws IOException {
    assertThat(figure("sweep-ratio", "1", "recall"))
        .isLessThan(figure("sweep-ratio", "1000", "recall"));
    assertThat(figure("sweep-ratio", "1", "precision"))
        .isGreaterThan(figure("sweep-ratio", "1000", "precision"));
  }

  @Test
  void theReportShowsEveryPlot() throws Exception {
    List<String> plots =
        Pattern.compile("\\(([\\w-]+\\.svg)\\)")
            .matcher(Files.readString(folder.resolve("report.md")))
            .results()
            .map(link -> link.group(1))
            .toList();

    assertThat(plots)
        .containsExactly(
            "laplacians-rgg.svg",
            "laplacians-grid.svg",
            "sweep-ratio.svg",
            "sweep-gamma.svg",
            "sweep-rank.svg",
            "sweep-steps.svg",
            "stream.svg");
    for (String plot : plots) {
      Path file = folder.resolve(plot);
      Document svg = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(file.toFile());
      assertThat(svg.getElementsByTagName("path").getLength()).as(plot).isGreaterThan(10);
      assertThat(Files.readString(file)).as(plot).doesNotContain("NaN", "Infinity");
    }
  }

  @Test
  void tablesGoToTheOutputAndEveryBarFills() {
    assertThat(run.out())
        .contains("## Methods on the RGG", "0.8201", "## LCE as the window slides");
    assertThat(run.err().lines().filter(line -> line.contains("[")))
        .hasSize(9)
        .allMatch(line -> line.endsWith("[" + "#".repeat(30) + "]"));
  }

  @Test
  void aFileInTheFoldersPlaceIsRefusedBeforeAnyWork() throws IOException {
    Path file = Files.writeString(folder.resolve("taken"), "");

    Cli refused = Cli.run("evaluate", "paper", "--out", file);

    assertThat(refused.exit()).isEqualTo(2);
    assertThat(refused.err()).contains(file.toString(), "a file is in the way").doesNotContain("#");
  }

  private static double figure(String table, String row, String column) throws IOException {
    return Double.parseDouble(cell(table, row, column));
  }

  /** From the CSV row that starts with these words. */
  private static String cell(String table, String row, String column) throws IOException {
    List<String> lines = Files.readAllLines(folder.resolve(table + ".csv"));
    String line = lines.stream().filter(l -> l.startsWith(row + ",")).findFirst().orElseThrow();
    return line.split(",", -1)[List.of(lines.get(0).split(",", -1)).indexOf(column)];
  }
}
