package io.lrss.web;

import static io.lrss.web.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

@Tag("slow")
class ReportBrowserIT {
  private static final String IMAGE = "<img src=x onerror=alert(1)>";
  private static final String NETWORK = "z'\"></script><script>alert(2)</script>&amp;";
  private static final List<String> SENSORS =
      List.of(IMAGE, "=1+1", "__proto__", "a,\"b\"", "</script><!--", "é 😀", "stuck", "silent");

  @TempDir static Path folder;
  private static Path report;
  private static Browser browser;

  @BeforeAll
  static void start() throws IOException {
    Outputs.writeFiles(
        folder,
        out -> {
          new Outputs("calm", 6, out).steps(0, 50);
          new Outputs(NETWORK, SENSORS, out).steps(0, 250).rewired(100, 120).rejected(3, IMAGE);
        });
    Path sensors = folder.resolve("sensors.csv");
    Files.writeString(sensors, "id,lat,lon,name\ns0,48,-4,West\ns1,48,-1,East\ns2,49,-3,North\n");
    report = Report.write(folder, Optional.of(sensors));
    browser = new Browser(folder);
  }

  @AfterAll
  static void stop() {
    browser.close();
  }

  @BeforeEach
  void open() {
    browser.open(report.toUri());
    eventually(() -> assertThat(browser.texts("#networks .name")).hasSize(2));
    browser.click("#networks a");
    eventually(() -> assertThat(browser.sensors("#graph .node")).isEqualTo(SENSORS));
  }

  @AfterEach
  void nothingWentWrong() {
    assertThat(browser.console()).isEmpty();
  }

  @Test
  void showsHostileNamesAsText() {
    browser.click("#rejected summary");

    assertThat(browser.texts("#networks .name"))
        .as("firing first")
        .containsExactly(NETWORK, "calm");
    assertThat(browser.texts("#network-name")).containsExactly(NETWORK);
    assertThat(browser.texts("#sensor option:checked, #graph text"))
        .anyMatch(s -> s.startsWith("<img"));
    assertThat(browser.texts("#alerts :is(.name, .what)"))
        .containsExactly(IMAGE, "now moves with __proto__");
    assertThat(browser.texts("#rejections pre")).containsExactly(IMAGE);
    assertThat(browser.evaluate("document.images.length")).isEqualTo(0L);
  }

  @Test
  void marksSensorsInTroubleAndNetworksThatWarmUp() {
    assertThat(browser.sensors("#graph .silent")).containsExactly("silent");
    assertThat(browser.sensors("#graph .stuck")).containsExactly("stuck");
    assertThat(browser.texts("#networks .badge")).containsExactly("1 to check", "warm-up 24%");
  }

  @Test
  void opensAndClosesAnAlertByKeyboard() {
    browser.tabTo("#alerts a");
    browser.press(Keys.ENTER);

    eventually(() -> assertThat(browser.sensors("#before .affected")).containsExactly(IMAGE));
    assertThat(browser.texts("figcaption"))
        .containsExactly("Before · 2026-03-01 01:39", "After · 2026-03-01 03:19");
    assertThat(browser.texts("#finding-summary"))
        .isEqualTo(browser.texts("#incident-summary"))
        .hasSize(1);
    assertThat(browser.texts("#before line.lost")).hasSize(1);
    assertThat(browser.texts("#after line.gained")).hasSize(1);
    browser.press(Keys.ESCAPE);
    eventually(() -> assertThat(browser.texts("figcaption")).isEmpty());
  }

  @Test
  void searchesWalksTheMapAndGoesBackInTimeByKeyboard() {
    browser.tabTo("#search");
    browser.press("CAL");
    assertThat(browser.texts("#networks .name")).containsExactly("calm");
    browser.press(Keys.ENTER);
    eventually(() -> assertThat(browser.texts("#graph text.strong")).contains("West"));

    browser.tabTo("#graph svg");
    browser.press(Keys.ARROW_UP);
    eventually(
        () -> assertThat(browser.find("#sensor").getDomProperty("value")).isNotEqualTo("s0"));

    browser.tabTo("#slider");
    browser.press(Keys.HOME, Keys.ARROW_RIGHT);
    eventually(
        () ->
            assertThat(browser.texts("#graph-time"))
                .containsExactly("100 steps to 2026-03-01 00:01"));
  }

  @Test
  void downloadsFilesThatOtherProgramsRead() throws Exception {
    NodeList nodes =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(browser.download("#save-graphml", ".graphml").toFile())
            .getElementsByTagName("node");
    List<List<String>> edges = rows(browser.downloadTable("#save-edges", "-edges.csv"));
    List<List<String>> denoised = rows(browser.downloadTable("#save-denoised", "-denoised.csv"));

    assertThat(IntStream.range(0, nodes.getLength()).mapToObj(i -> ((Element) nodes.item(i))))
        .extracting(node -> node.getAttribute("id"))
        .isEqualTo(SENSORS);
    assertThat(edges)
        .hasSize(19)
        .startsWith(List.of("source", "target", "weight"), List.of(IMAGE, "'=1+1", "0.25"));
    assertThat(denoised).hasSize(251);
    assertThat(denoised.get(0)).startsWith("time", IMAGE, "'=1+1", "__proto__", "a,\"b\"");
    assertThat(denoised.get(2)).startsWith("2026-03-01T00:01:00Z", "1", "2");
  }

  @Test
  void fitsAPhone() {
    browser.click("#alerts a");
    browser.atSize(
        360,
        740,
        () ->
            eventually(
                () ->
                    assertThat(browser.evaluate("document.documentElement.scrollWidth"))
                        .isEqualTo(360L)));
  }

  private static List<List<String>> rows(List<String> lines) throws IOException {
    try (CsvReader<CsvRecord> csv = CsvReader.builder().ofCsvRecord(String.join("\n", lines))) {
      return csv.stream().map(CsvRecord::getFields).toList();
    }
  }
}
