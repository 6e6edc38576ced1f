package io.lrss.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.cli.Cli;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which lines above the data name its columns. */
class PreambleTest extends TableCase {
  private static final String ROWS =
      "~2024-03-13 10:00,1.5,2.5,3.5~2024-03-13 11:00,1.6,2.6,3.6~2024-03-13 12:00,1.7,2.7,3.7";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "##,Series,1,Pressure,blue~##,Series,2,Velocity,green~#D,Data:,410,2024-03-13 10:00",
        "# written by a logger, version two, do not, edit",
        "Serial,4711,Interval,600",
        "Logger,CTD,Site,Roof",
        "Logger,CTD",
        "Site,Roof,North",
        "Channels:,3,Mode:,fast",
        "Date,2024-03-13,Time,10:00",
        "Start time,2024-03-13 10:00,Mode,fast",
        "Logger export~Channel,1,Temp,fast~Channel,2,Pressure,slow",
        "Gain,1.0,1.0,1.0",
        "Date,not set~Filter,off~Pump,on",
        "Minimum,1.2,3.4,5.6~Maximum,11.2,13.4,15.6",
        "Range,low,mid,high~Colour,red,blue,green",
        "; logger two, site roof, mode fast, ok",
        "Manufacturer,Acme,Mode,Continuous",
        "time,17/03/93,11:45,15.0",
        "mode=fast,site=roof,unit=C,filter=off"
      })
  void aLineOfSettingsIsNoHeader(String preamble) throws IOException {
    Cli bare = read(preamble + ROWS);
    assertThat(bare.out()).startsWith("time,column2,column3,column4\n").hasLineCount(4);
    assertThat(bare.err()).contains("no header that plainly fits");
    assertThat(read(preamble + "~when,a,b,c" + ROWS).out()).startsWith("time,a,b,c\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Title~Station,North,South,East        | North,South,East
          Title~Zeitpunkt,101,102,roof          | 101,102,roof
          Name,a,b,c~Colour,red,blue,green      | a,b,c
          time,Hall~,temp,hum,wind              | Hall/temp,Hall/hum,Hall/wind
          Depth,0.5,1.5,2.5                     | 0.5,1.5,2.5
          '# t,a,b,c'                           | a,b,c
          Time:,a:,b:,c:                        | a:,b:,c:
          time,Room 1,,Room 2~,temp,hum,temp    | Room 1/temp,Room 1/hum,Room 2/temp
          ,Room 1,,Room 2~time,temp,hum,temp    | Room 1/temp,Room 1/hum,Room 2/temp
          time,Hall,Hall,wind~time,temp,hum,    | Hall/temp,Hall/hum,wind
          ,Hall,,Roof~time,temp,hum,wind        | temp,hum,wind
          time,DO,DO,pH~,% Sat,mg/l,units       | DO,DO#2,pH
          """)
  void aHeaderKeepsItsNames(String header, String names) throws IOException {
    assertThat(read(header + ROWS).out()).startsWith("time," + names + "\n").hasLineCount(4);
  }

  @Test
  void aHeaderThatOnlyItsPlaceSpeaksForDrawsANote() throws IOException {
    Cli result = read("Title~Tarih,a,b,c" + ROWS);
    assertThat(result.out()).startsWith("time,a,b,c\n");
    assertThat(result.err()).contains("line 2 is read as the header");
  }

  @Test
  void aHeaderAboveEpochsMayBeFarFromThem() throws IOException {
    assertThat(
            read("time_ms,a,b~ms,V,V~,Avg,Smp~,,Smp~1710286200000,1.5,2.5~1710288000000,1.6,2.6")
                .out())
        .startsWith("time,a,b\n");
  }

  @Test
  void wordsBetweenSpacesAreNotAlwaysNames() throws IOException {
    String rows = "~0 1.5 2.5~600 1.6 2.6~1200 1.7 2.7";
    assertThat(read("* Logger 37 Data File:~# type = ascii~*END*" + rows).out())
        .startsWith("time,column1,column2,column3\n");
    assertThat(read("% time a b" + rows).out()).startsWith("time,a,b\n");
  }

  @Test
  void aSecondTimeInDigitsIsNoSensor() throws IOException {
    Cli result =
        read(
            "TIMESTAMP_START,TIMESTAMP_END,end,CO2,counter"
                + "~201101010000,201101010030,1293841800,401.5,1193841800"
                + "~201101010030,201101010100,1293843600,402.5,1193841807");
    assertThat(result.out()).startsWith("time,CO2,counter\n2011-01-01T00:00:00Z");
    assertThat(result.err()).contains("part of a time", "TIMESTAMP_END");
  }

  @Test
  void remarksBesideRowsCostNoReading() throws IOException {
    Cli result =
        read(
            "time,a,b,c"
                + ROWS.replace("3.6", "3.6,,cleaned")
                + ROWS.replace("-13", "-14")
                + ",wiped"
                + ROWS.replace("-13", "-15")
                + ",,again");
    assertThat(result.out()).startsWith("time,a,b,c\n").hasLineCount(10);
    assertThat(result.err()).contains("beside the table", "line 3").doesNotContain("damaged");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "site,A,A,B,B~var,t,rh,t,rh~time,,,,",
        ",A,A,B,B~,t,rh,t,rh~time,,,,",
        ",A,A,B,B~,t,rh,t,rh"
      })
  void aDataFramesTwoLevelsOfNamesAreJoined(String header) throws IOException {
    String rows =
        "~2026-03-13 10:00,1.5,2,3,4~2026-03-13 11:00,2.5,3,4,5~2026-03-13 12:00,3.5,4,5,6";
    assertThat(read(header + rows).out()).startsWith("time,A/t,A/rh,B/t,B/rh\n");
  }
}
