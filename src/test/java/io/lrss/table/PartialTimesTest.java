package io.lrss.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.cli.Cli;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rows that hold only a part of their time, or hold it as packed numbers. */
class PartialTimesTest extends TableCase {
  private static final String CLEAN =
      """
      time,a,b
      2024-03-13T23:00:00Z,1.5,2.5
      2024-03-13T23:30:00Z,1.6,2.6
      2024-03-14T00:00:00Z,1.7,2.7
      2024-03-14T00:30:00Z,1.8,2.8
      """;

  /** An at sign and a letter stand for a row's values. */
  private static String filled(String text, String separator) {
    return text.replace("@A", "1.5,2.5")
        .replace("@B", "1.6,2.6")
        .replace("@C", "1.7,2.7")
        .replace("@D", "1.8,2.8")
        .replace(",", separator);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "date,time,a,b~2024-03-13,23:00,@A~,23:30,@B~2024-03-14,00:00,@C~,00:30,@D",
        "date,time,a,b~13/03/2024,23:00,@A~,23:30,@B~,00:00,@C~,00:30,@D",
        "date,time,a,b~2024-03-14,00:30,@D~,00:00,@C~,23:30,@B~,23:00,@A",
        "time,a,b~13.03.2024~23:00,@A~23:30,@B~14.03.2024~00:00,@C~00:30,@D",
        "# Date: 13 March 2024~time,a,b~11:00 PM,@A~11:30 PM,@B~12:00 AM,@C~12:30 AM,@D",
        "Year,DoY,Hour,a,b~2024,73,23,@A~2024,73,23.5,@B~2024,74,0,@C~2024,74,0.5,@D",
        "UTC_DATE,UTC_TIME,LST_TIME,a,b~20240313,2300,0000,@A~20240313,2330,0030,@B~20240314,0000,0100,@C~20240314,0030,0130,@D",
        "year,doy,UTC,a,b~2024,73,2300,@A~2024,73,2330,@B~2024,74,0,@C~2024,74,30,@D",
        "Year,DOY,MST,a,b~2024,73,1600,@A~2024,73,1630,@B~2024,73,1700,@C~2024,73,1730,@D",
        "Year,DOY,Hour_Minute,a,b~2024,73,2300,@A~2024,73,2330,@B~2024,73,2400,@C~2024,74,30,@D",
        "date,time,a,b~20240313,230000,@A~20240313,233000,@B~20240314,0,@C~20240314,3000,@D"
      })
  void readsLikeWholeTimes(String text) throws IOException {
    Cli result = read(filled(text, ","));
    assertThat(result.out()).isEqualTo(CLEAN);
    assertThat(result.err()).doesNotContain("skipped");
  }

  @Test
  void aSondesDatesAreInItsSectionLines() throws IOException {
    String text =
        """
        Starting Date (MMDDYY) : 031324
        Stopping Date (MMDDYY) : 042724
        Interval (HHMMSS) : 003000

        Time a b
        HHMMSS mg/l volts

        Date (MMDDYY) : 031324
        230000,@A&
        233000,@B&
        Date (MMDDYY) : 031424
        000000,@C&
        003000,@D&
        Recovery finished at 050324 082241
        """;
    assertThat(read(filled(text, "  ")).out()).isEqualTo(CLEAN);
  }

  @Test
  void thePartsOfATimeNeedNoNames() throws IOException {
    String rows = filled("2024,73,2300,@A~2024,73,2330,@B~2024,74,0,@C~2024,74,30,@D", ",");
    assertThat(read(rows).out()).isEqualTo(CLEAN.replace("a,b", "column4,column5"));
    String calendar = "2024,3,13,23,0,@A~2024,3,13,23,30,@B~2024,3,14,0,0,@C~2024,3,14,0,30,@D";
    assertThat(read(filled(calendar, ",")).out())
        .isEqualTo(CLEAN.replace("a,b", "column6,column7"));
    assertThat(read("y,d,m,a,b~" + rows, "--time-column", "y,d,m").out()).isEqualTo(CLEAN);
  }

  @Test
  void unpaddedMinutesAfterMidnightAreNotHours() throws IOException {
    StringBuilder text = new StringBuilder("Unnamed: 0,Year,DOY,MST,a");
    for (int minute = 0; minute < 50; minute++) {
      text.append("~0,2018,291,").append(minute).append(",1.").append(minute);
    }
    assertThat(read(text.toString()).out())
        .startsWith("time,a\n2018-10-18T07:00:00Z,1\n2018-10-18T07:01:00Z,1.1\n")
        .hasLineCount(51);
  }

  @Test
  void timesOfDayAloneCountTheirMidnights() throws IOException {
    Cli result = read(filled("time,a,b~23:00,@A~23:30,@B~00:00,@C~00:30,@D", ","));
    assertThat(result.out())
        .isEqualTo(CLEAN.replace("2024-03-13", "1970-01-01").replace("2024-03-14", "1970-01-02"));
    assertThat(result.err()).contains("have no date", "midnight");
  }

  @Test
  void anOpenOrderOfSectionDatesIsAskedForWithAPatternThatWorks() throws IOException {
    String text = "time,a~Date: 01/02/2024~10:00,1.5~11:00,2.5~12:00,3.5";
    assertThat(refusal(text)).contains("--time-format 'd/M/yyyy H:mm'");
    assertThat(read(text, "--time-format", "d/M/yyyy H:mm").out())
        .contains("2024-02-01T12:00:00Z,3.5");
  }

  @Test
  void daysAreNotGuessedWhereTheRowsAreNotInOrderOfTime() throws IOException {
    assertThat(
            refusal(
                "time,sensor,value~08:00,a,1~12:00,a,2~16:00,a,3~08:00,b,4~12:00,b,5~16:00,b,6"))
        .contains("sensor by sensor");
    assertThat(refusal("date,time,a~13 Foo,08:00,1~13 Foo,12:00,2~14 Foo,16:00,3"))
        .contains("--time-format");
  }

  @Test
  void amAndPmInAColumnOfTheirOwnArePartOfTheTime() throws IOException {
    assertThat(
            read("Date,Time,,a~2026-03-13,11:30,AM,1.5~2026-03-13,12:00,PM,2.5~2026-03-13,01:00,PM,3.5")
                .out()
                .lines())
        .containsExactly(
            "time,a",
            "2026-03-13T11:30:00Z,1.5",
            "2026-03-13T12:00:00Z,2.5",
            "2026-03-13T13:00:00Z,3.5");
  }
}
