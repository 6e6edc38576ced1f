package io.lrss.evaluation.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.evaluation.report.ResultTable.Figure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultTableTest {
  @Test
  void aSpreadNeedsTwoTrialsAndAMissingFigureIsBlank(@TempDir Path folder) throws IOException {
    ResultTable table = new ResultTable("Scores", List.of("method"), List.of("F", "LCE"));
    table.add(List.of("a, b"), List.of(Figure.of(1, 2, 3), Figure.of(Double.NaN, Double.NaN)));
    table.add(List.of("c"), List.of(Figure.of(0.5), Figure.of(0.25)));

    table.writeCsv(folder.resolve("scores.csv"));

    assertThat(table.markdown())
        .isEqualTo(
            """
            ## Scores

            | method | F              | LCE    |
            | ---    | ---            | ---    |
            | a, b   | 2.0000 ± 1.000 |        |
            | c      | 0.5000         | 0.2500 |
            """);
    assertThat(Files.readAllLines(folder.resolve("scores.csv")))
        .containsExactly(
            "method,F,F sd,LCE,LCE sd", "\"a, b\",2.000000,1.000000,,", "c,0.500000,,0.250000,");
  }
}
