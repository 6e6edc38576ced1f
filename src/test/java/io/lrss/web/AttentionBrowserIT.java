package io.lrss.web;

import static io.lrss.network.Alert.Kind.GAIN;
import static io.lrss.network.Alert.Kind.OFFSET;
import static io.lrss.network.Alert.Kind.SENSOR_SILENT;
import static io.lrss.network.Alert.Status.FIRING;
import static io.lrss.network.Alert.Status.RESOLVED;
import static io.lrss.web.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.settings.Topic;
import io.lrss.web.history.History;
import io.lrss.web.history.Retention;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.Keys;

/** The way from "which sensor needs a visit?" to the evidence, in the live page and the report. */
@Tag("slow")
class AttentionBrowserIT {
  private static final List<String> SENSORS =
      List.of("=a/temp", "=a/rh", "b/temp", "b/rh", "c/temp", "c/rh");

  private static final String OFFSET_SENTENCE = "=a/rh reads 4.8 higher than b/rh and c/temp imply";

  @TempDir static Path folder;
  private static URI report;
  private static LivePage server;
  private static Browser browser;

  @BeforeAll
  static void start() throws IOException {
    Outputs.writeFiles(folder, AttentionBrowserIT::send);
    report = Report.write(folder, Optional.empty()).toUri();
    server = new LivePage();
    send(server::accept);
    browser = new Browser(folder);
  }

  private static void send(BiConsumer<Topic, byte[]> out) {
    new Outputs("calm", 6, out).steps(0, 210);
    new Outputs("bay", 6, out).steps(0, 210).incident(SENSOR_SILENT, FIRING, 200, 209, 10, 0);
    Outputs coast = new Outputs("coast", SENSORS, out).steps(0, 220);
    coast.incident(GAIN, FIRING, 20, 40, 30, 2).incident(GAIN, RESOLVED, 20, 60, 30, 2);
    coast.incident(OFFSET, FIRING, 190, 220, 14, 1);
    IntStream.range(220, 250).forEach(step -> coast.denoised(step, 1));
    coast.incident(SENSOR_SILENT, FIRING, 240, 249, 10, 0);
  }

  @AfterAll
  static void stop() {
    browser.close();
    server.close();
  }

  @AfterEach
  void nothingWentWrong() {
    assertThat(browser.console()).isEmpty();
  }

  private static void open(boolean live, String address) {
    browser.open(URI.create((live ? server.address() : report) + address));
    eventually(() -> assertThat(browser.texts("#verdict")).isNotEmpty());
  }

  private static void shows(String selector, String... texts) {
    browser.shows(selector, texts);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void leadsFromTheWorstSensorToItsEvidence(boolean live) {
    open(live, "");
    shows(
        "#verdict",
        "3 sensors in 2 networks need attention" + (live ? "" : ", after 4 incidents in all"));
    shows(
        "#networks :is(.name, .badge)",
        "coast",
        "2 to check",
        "bay",
        "1 to check",
        "calm",
        "healthy");
    shows("#alerts li:has(.firing) .name", "coast › =a/rh", "bay › s0", "coast › =a/temp");
    shows(
        "#alerts li:first-child span",
        "Offset",
        "coast › =a/rh",
        "reads 4.8 higher than b/rh and c/temp imply",
        "+4.8",
        "since 2026-03-01 03:10",
        "firing 59 min");

    browser.tabTo("#alerts a");
    browser.press(Keys.ENTER);

    shows("#finding-summary", OFFSET_SENTENCE);
    shows("#sensor-readout", "2026-03-01 04:09: read 250.5, expected 245.7 ± 0.6");
    shows("#key-expected, #key-low", "expected", "± 2 standard errors");
    shows("#compared a", "b/rh", "c/temp");
    browser.click("#networks li:last-child a");
    shows("#verdict", "Healthy: no sensor needs attention");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theStripOpensASensorAtAMoment(boolean live) {
    open(live, "#network=coast");
    browser.tabTo("#strip");
    browser.press(Keys.ARROW_DOWN, Keys.HOME, Keys.ARROW_RIGHT);
    shows("#strip-readout", "b/temp: faulty at 2026-03-01 00:20");
    browser.press(Keys.ENTER);
    shows(
        "#finding-log li",
        "2026-03-01 00:40Raised: b/temp is off",
        "2026-03-01 01:00Resolved: b/temp is back");
    shows("#sensor-readout", "2026-03-01 00:20: read 22.5, denoised 22");

    browser.clickInside("#strip", 20, 30);

    shows("#finding-summary", OFFSET_SENTENCE);
    assertThat(browser.texts("#sensor-readout").get(0)).startsWith("2026-03-01 04:0");
    browser.evaluate("history.back()");
    shows("#sensor-readout", "2026-03-01 00:20: read 22.5, denoised 22");
  }

  @Test
  void theStripPaintsEachStateInTheColourOfItsKey() {
    open(false, "#network=coast");
    shows("#finding-summary", OFFSET_SENTENCE);
    String lastColumn =
        """
        (canvas => canvas.getContext('2d').getImageData(canvas.width - 9, 0, 1, 60))
        (document.querySelector('#strip canvas')).data
        .filter((_, i) => [30, 52].includes(i >> 2)).join()""";

    eventually(
        () ->
            assertThat(browser.evaluate(lastColumn))
                .as("faulty, then fine")
                .isEqualTo("198,47,47,255,220,235,226,255"));
  }

  @Test
  void aFilteredViewHasAnAddress() {
    open(true, "#network=coast");
    shows("#variables li", "rh", "temp");
    assertThat(browser.sensors("#graph .variable-1"))
        .containsExactly("=a/temp", "b/temp", "c/temp");
    shows("#more-alerts", "Show resolved (1)");

    browser.click("#filter-variable option[value=temp]");
    shows("#alerts .name", "=a/temp", "b/temp");
    browser.click("#filter-status option[value=firing]");
    shows("#alerts .name", "=a/temp");
    browser.click("#filter-status option[value='']");
    browser.click("#filter-kind option[value=gain]");
    browser.find("#filter-find").sendKeys("B/");
    String address = "#network=coast&variable=temp&kind=gain&find=B%2F";
    eventually(
        () ->
            assertThat(browser.evaluate("location.hash").toString().split("&"))
                .containsExactlyInAnyOrder(address.split("&")));

    open(false, address);
    shows("#alerts :is(.name, .size)", "b/temp", "× 4.8");
    shows("#alerts-note", "1 of 3 incidents.");
    assertThat(browser.find("#filter-kind").getDomProperty("value")).isEqualTo("gain");
    assertThat(browser.sensors("#graph .node:not(.faint)")).containsExactly("b/temp");
    assertThat(browser.find("#strip").getDomAttribute("aria-label")).startsWith("1 sensor ");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void downloadsTheIncidentsAsAReplayWritesThem(boolean live) throws IOException {
    Report.writeIncidents(folder, Optional.empty());
    open(live, "");

    List<String> saved = browser.downloadTable("#save-incidents", "-incidents.csv");

    assertThat(saved)
        .containsExactlyInAnyOrderElementsOf(Files.readAllLines(folder.resolve("incidents.csv")))
        .hasSize(5);
    assertThat(saved.get(1)).startsWith("coast,'=a/rh,offset,firing,");
  }

  @Test
  void keepsUpWithAThousandNetworksAndAThousandSensors() {
    History history = new History(Retention.live(), network -> List.of());
    for (int n = 1; n < 1000; n++) {
      new Outputs("n" + n, 6, history::accept).steps(0, 1).incident(OFFSET, FIRING, 0, 0, n, 0);
    }
    Outputs wide = new Outputs("wide", 1000, history::accept).steps(0, 3);
    try (LivePage large = new LivePage(history)) {
      browser.open(large.address());
      shows("#verdict", "999 sensors in 999 networks need attention");
      assertThat(browser.texts("#alerts .name")).hasSize(25).startsWith("n999 › s0");

      wide.incident(OFFSET, FIRING, 1, 2, 5000, 900);
      shows("#alerts li:first-child .name", "wide › s900");
      browser.click("#alerts a");
      shows("#strip-readout", "1,000 sensors, worst first");
      browser.tabTo("#strip");
      browser.press(Keys.END);
      shows("#strip-readout", "s900: faulty at 2026-03-01 00:02");
      browser.press(Keys.PAGE_DOWN, Keys.PAGE_DOWN);
      shows("#strip-readout", "s71: fine at 2026-03-01 00:02");
      assertThat(browser.evaluate("document.getElementById('strip').scrollTop > 0"))
          .isEqualTo(true);
      browser.open(URI.create("about:blank"));
    }
  }

  @Test
  void showsTheEvidenceOfAFaultWhoseStepsHaveGone() {
    History history = new History(new Retention(1 << 20, 50, 4, false), network -> List.of());
    Outputs coast = new Outputs("coast", 6, history::accept).steps(0, 30);
    coast.incident(OFFSET, FIRING, 20, 30, 14, 1);
    IntStream.range(30, 200).forEach(step -> coast.denoised(step, 1));
    try (LivePage live = new LivePage(history)) {
      browser.open(live.address());
      shows("#alerts .name", "s1");
      shows("#network-name", "coast");

      browser.click("#alerts a");

      shows("#sensor-readout", "2026-03-01 01:18: read 79.5, expected 74.7 ± 0.6");
      browser.open(URI.create("about:blank"));
    }
  }
}
