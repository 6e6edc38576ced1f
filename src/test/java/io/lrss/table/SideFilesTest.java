package io.lrss.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lrss.format.InputException;
import io.lrss.table.layout.TableSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files of sensors, matrices, and the denoised tables. */
class SideFilesTest extends TableCase {
  @Test
  void readsSensorsWithPlacesNamesAndLabels() throws IOException {
    assertThat(
            SensorFile.read(
                save("\uFEFFStations~Name;ID;Longitude;Latitude~Brest;007;-4,5;48,375~;b;;")))
        .containsExactly(
            new SensorInfo("007", "Brest", null, -4.5, 48.375, true),
            new SensorInfo("b", null, null, Double.NaN, Double.NaN, true));
    assertThat(SensorFile.read(save("id,x,y,label~a,100,200,arm")))
        .containsExactly(new SensorInfo("a", null, "arm", 100, 200, false));
    assertThat(SensorFile.read(save("id,name~a,Pump 1 of 2~b,Pump 2 of 2")))
        .extracting(SensorInfo::name)
        .containsExactly("Pump 1 of 2", "Pump 2 of 2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a,48,2 | expected a header
          id,lat~a,48 | both lat and lon
          id,lat,lon~a,48,2~a,47,2 | line 3: the id "a" comes twice
          id,lat,lon~a,120,31 | not on the globe
          id,lat,lon~a,48N,2 | "48N" is not a coordinate
          id,lat,lon~a,48,5,2,5 | 5 cells for 3 columns
          """)
  void refusesBadSensors(String text, String cause) throws IOException {
    Path file = save(text);
    assertThatThrownBy(() -> SensorFile.read(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1,0.5~0.25,1",
        "# R~1.0e0 5e-1~0.25  1",
        "a;b~1;0,5~0,25;1",
        ",7,8~7,1,0.5~8,0.25,1",
        "id,a,b~a,1,0.5~b,0.25,1"
      })
  void readsAMatrix(String text) throws IOException {
    assertThat(MatrixFile.read(save(text)).data).containsExactly(1, 0.5, 0.25, 1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"1,0~0,1~1,1|square", "1,0~0|line 2", "1,0~x,1|\"x\" is not a number"})
  void refusesABadMatrix(String text, String cause) throws IOException {
    Path file = save(text);
    assertThatThrownBy(() -> MatrixFile.read(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void denoisedTablesJoinPartsAndTakeLateSensors() throws IOException {
    Path messages =
        save(
            """
            {"id":"","network":"n","time":"2024-01-01T00:00:00Z","values":{"a":1.5}}
            {"id":"","network":"../N","time":"2024-01-01T00:00:00Z","values":{"z":9}}
            {"id":"","network":"n","time":"2024-01-02T00:00:00Z","part":1,"parts":2,"values":{"=cmd()":3}}
            {"id":"","network":"N","time":"2024-01-01T00:00:00Z","values":{"z":9}}
            {"id":"","network":"n","time":"2024-01-02T00:00:00Z","part":2,"parts":2,"values":{"a":2}}
            {"id":"","network":"n","time":"2024-01-01T00:00:00Z","values":{"a":1.5}}
            """);
    Map<String, Path> files = DenoisedCsv.write(messages, folder);
    assertThat(files.get("n"))
        .hasContent("time,a,'=cmd()\n2024-01-01T00:00:00Z,1.5,\n2024-01-02T00:00:00Z,2,3\n");
    assertThat(files.values())
        .allMatch(file -> file.getParent().equals(folder))
        .extracting(file -> file.getFileName().toString())
        .containsExactly("_._N.denoised.csv", "N.denoised.csv", "n-2.denoised.csv");
    assertThat(Table.read(files.get("n"), TableSettings.DEFAULTS).sensors())
        .containsExactly("a", "=cmd()");
    assertThat(DenoisedCsv.write(save(""), folder)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "3/2/2026 9:00,3/13/2026 9:00",
        "02/03/2026 09:00,13/03/2026 09:00",
        "2.3.2026 9:00,13.3.2026 9:00"
      })
  void eventsThatASpreadsheetHasSavedKeepTheirDatesAndSensors(String times) throws IOException {
    Path file =
        Files.writeString(folder.resolve("e.csv"), "id,Start,End,Station\n7," + times + ",brest\n");
    assertThat(EventFile.read(file, Set.of("brest"), ZoneOffset.UTC))
        .containsExactly(
            new EventFile.Event(
                Instant.parse("2026-03-02T09:00:00Z"),
                Instant.parse("2026-03-13T09:00:00Z"),
                Set.of("brest"),
                false,
                false));
  }

  @Test
  void anEventsDateThatCouldBeEitherOfTwoIsRefused() throws IOException {
    Path file = Files.writeString(folder.resolve("e.csv"), "start,end\n3/2/2026,3/4/2026\n");
    assertThatThrownBy(() -> EventFile.read(file, Set.of(), ZoneOffset.UTC))
        .hasMessageContaining("line 2: \"3/2/2026\"");
  }
}
