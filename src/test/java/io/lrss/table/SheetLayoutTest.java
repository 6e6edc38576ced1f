package io.lrss.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Workbooks that were laid out for people to read. */
class SheetLayoutTest extends TableCase {
  private static final String BLANK = "<c/>";

  private Cli read(Xlsx book) throws IOException {
    return read(Files.write(folder.resolve("book.xlsx"), book.bytes()));
  }

  private static String rows(int count, IntFunction<String> row) {
    return IntStream.range(0, count).mapToObj(row).collect(Collectors.joining());
  }

  private static String time(int step) {
    return (46082 + step / 144.0) + "@1";
  }

  private static Xlsx merged(String rows, String... ranges) {
    String list =
        Stream.of(ranges).map("<mergeCell ref='%s'/>"::formatted).collect(Collectors.joining());
    return new Xlsx(rows)
        .replace(Xlsx.SHEET, "</sheetData>", "</sheetData><mergeCells>" + list + "</mergeCells>");
  }

  private static Xlsx plain() {
    return new Xlsx(Xlsx.row("time", "a") + rows(3, i -> Xlsx.row(time(i), i + ".5")));
  }

  @Test
  void aMergedHeadingIsPartOfEachNameBelowIt() throws IOException {
    String header =
        Xlsx.row("time", "Room 1", BLANK, "Room 2", BLANK)
            + Xlsx.row(BLANK, "temp", "hum", "temp", "hum");
    Cli result =
        read(
            merged(
                header + rows(40, i -> Xlsx.row(time(i), "20.5", "50", "21.5", "55")),
                "A1:A2",
                "B1:C1",
                "D1:E1"));
    assertThat(result.out())
        .startsWith("time,Room 1/temp,Room 1/hum,Room 2/temp,Room 2/hum\n")
        .hasLineCount(41);
    assertThat(result.err()).doesNotContain("skipped");
  }

  @Test
  void aMergedDateOrSensorHoldsForEachOfItsRows() throws IOException {
    String days =
        rows(
            16,
            i ->
                Xlsx.row(
                    i % 8 == 0 ? (46082 + i / 8) + "@2" : BLANK, i % 8 / 8.0 + "@3", i + ".5"));
    assertThat(read(merged(Xlsx.row("date", "time", "a") + days, "A2:A9", "A10:A17")).out())
        .hasLineCount(17)
        .endsWith("2026-03-02T21:00:00Z,15.5\n");

    String stations = rows(6, i -> Xlsx.row(i % 3 == 0 ? "s" + i : BLANK, time(i % 3), i + ".5"));
    assertThat(
            read(merged(Xlsx.row("station", "time", "value") + stations, "A2:A4", "A5:A7")).out())
        .startsWith("time,s0,s3\n")
        .endsWith(",2.5,5.5\n");
  }

  @Test
  void cellsBesideTheTableCostNoReading() throws IOException {
    String rows =
        rows(
            300,
            i ->
                i % 40 == 39
                    ? Xlsx.row(time(i), "1.5", "2.5", BLANK, "mean", "2")
                    : Xlsx.row(time(i), "1.5", "2.5"));
    Cli result = read(new Xlsx(Xlsx.row("time", "a", "b") + rows));
    assertThat(result.out()).startsWith("time,a,b\n").hasLineCount(301);
    assertThat(result.err()).contains("beside the table", "line 41");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1", "3"})
  void timesOfDayThatWereFilledDownPassMidnight(String style) throws IOException {
    String rows = rows(40, i -> Xlsx.row((132 + i) / 144.0 + "@" + style, i + ".5"));
    assertThat(read(new Xlsx(Xlsx.row("time", "a") + rows)).out())
        .hasLineCount(41)
        .contains(
            "1970-01-01T22:00:00Z,0.5", "1970-01-02T00:00:00Z,12.5", "1970-01-02T04:30:00Z,39.5");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "xl/worksheets/Sheet1.XML",
        "xl\\worksheets\\sheet1.xml",
        "/xl/worksheets/sheet1.xml"
      })
  void aPartMayBeStoredUnderAnotherSpelling(String name) throws IOException {
    Xlsx book = plain();
    book.parts.put(name, book.parts.remove(Xlsx.SHEET));
    assertThat(read(book).out()).isEqualTo(read(plain()).out());
  }

  @Test
  void aLinkMayLeaveItsFolder() throws IOException {
    Xlsx book =
        plain().replace("xl/_rels/workbook.xml.rels", "'worksheets/", "'../xl/./worksheets/");
    assertThat(read(book).out()).isEqualTo(read(plain()).out());
  }
}
