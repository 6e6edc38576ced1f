package io.lrss.web;

import static io.lrss.network.Alert.Kind.GAIN;
import static io.lrss.network.Alert.Kind.OFFSET;
import static io.lrss.network.Alert.Kind.SENSOR_SILENT;
import static io.lrss.network.Alert.Status.FIRING;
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
  void theTableHasARowForEachSensorOfEachIncident() throws IOException {
    Outputs.writeFiles(
        folder,
        out ->
            new Outputs("coast", List.of("a", "=1+1", "c", "d", "e"), out)
                .ended(OFFSET, 1, 0, "uncertain")
                .incident(SENSOR_SILENT, FIRING, 9, 12, 10, 0, 3)
                .incident(GAIN, FIRING, 9, 13, 7.5, 1)
                .steps(14, 33));

    Report.writeIncidents(folder, Optional.empty());

    assertThat(Files.readString(folder.resolve("incidents.csv")).replace("2026-03-01T", ""))
        .isEqualTo(
            """
            network,sensor,kind,status,since,raised,resolved,size,score,neighbours,summary,outcome,incident,name,attention,resolution,note
            coast,a,offset,resolved,00:01:00Z,00:11:00Z,00:21:00Z,4.8,9,"d, e",a is off,a is back,coast/OFFSET/0/1,,true,uncertain,
            coast,a,sensor-silent,firing,00:09:00Z,00:12:00Z,,,10,,a is off,,coast/SENSOR_SILENT/0/9,,true,,
            coast,d,sensor-silent,recovering,00:09:00Z,00:12:00Z,,,10,,a is off,,coast/SENSOR_SILENT/0/9,,false,,
            coast,'=1+1,gain,firing,00:09:00Z,00:13:00Z,,4.8,7.5,"d, e",'=1+1 is off,,coast/GAIN/1/9,,true,,
            """);
  }

  @Test
  void theTableNamesSensorsSoThatExcelReadsTheirAccents() throws IOException {
    Outputs.writeFiles(folder, out -> new Outputs("coast", 5, out).ended(OFFSET, 1, 0, "accepted"));
    Path sensors = Files.writeString(folder.resolve("sensors.csv"), "id,name\ns0,Bénodet\n");

    Report.writeIncidents(folder, Optional.of(sensors));

    assertThat(Files.readString(folder.resolve("incidents.csv")))
        .startsWith("\uFEFFnetwork,")
        .endsWith(",Bénodet,false,accepted,\n");
  }

  @Test
  void aLargeNetworkGetsTheRoomThatSmallOnesLeave() throws IOException {
    Outputs.writeFiles(
        folder,
        out -> {
          IntStream.range(0, 5).forEach(n -> new Outputs("small" + n, 5, out).steps(0, 3));
          IntStream.range(0, 1000).forEach(new Outputs("large", 40, out)::denoised);
        });

    assertThat(Report.write(folder, List.of(), List.of(), 1_500_000))
        .content()
        .contains("\"steps\":1000,\"stepsCut\":0");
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
