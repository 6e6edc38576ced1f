package io.lrss.web;

import static io.lrss.network.Alert.Kind.CLIPPING;
import static io.lrss.network.Alert.Kind.DELAY;
import static io.lrss.network.Alert.Kind.DRIFT;
import static io.lrss.network.Alert.Kind.GAIN;
import static io.lrss.network.Alert.Kind.OFFSET;
import static io.lrss.network.Alert.Kind.OUT_OF_RANGE;
import static io.lrss.network.Alert.Kind.SENSOR_SILENT;
import static io.lrss.network.Alert.Kind.TOPOLOGY_CHANGE;
import static io.lrss.network.Alert.Status.FIRING;
import static io.lrss.web.Browser.eventually;
import static io.lrss.web.Outputs.millis;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** The page says nothing that is not so. */
class VerdictBrowserIT extends PageInBrowser {
  private static Outputs sized(Outputs network, double size) {
    return network.edited(message -> message.withObject("/sensors/0").put("size", size));
  }

  @Test
  void eachOutcomeHasItsOwnBadge() {
    Outputs coast = page.network("coast", 6).steps(200, 240);
    List<String> outcomes =
        List.of("uncertain", "recovered", "accepted", "dismissed", "retired", "replaced");
    IntStream.range(0, 6).forEach(i -> coast.ended(OFFSET, 210 - i, i, outcomes.get(i)));
    open("");
    shows("#verdict", "1 sensor needs attention");
    click("#more-alerts");

    shows(
        "#alerts .badge",
        "uncertain, 29 min",
        "recovered, 20 min",
        "accepted, 20 min",
        "dismissed",
        "retired, 20 min",
        "replaced, 20 min");
    String signs =
        "new Set([...document.querySelectorAll('#alerts .badge')]"
            + ".map(badge => getComputedStyle(badge, '::before').content)).size";
    assertThat(browser.evaluate(signs)).isEqualTo(6L);
  }

  @Test
  void wordsEachKindOfFaultAndQuotesThoseThatItDoesNotKnow() {
    Outputs coast = page.network("coast", 8).steps(200, 240);
    sized(coast, 1800).incident(DELAY, FIRING, 210, 220, 9, 0);
    sized(coast, 25).incident(CLIPPING, FIRING, 210, 220, 8, 1);
    sized(coast, -1)
        .edited(m -> m.put("intermittent", true))
        .incident(GAIN, FIRING, 210, 220, 7, 2);
    coast
        .edited(m -> m.put("kind", "sun-lit").put("summary", "s5 reads 1" + "0".repeat(200)))
        .incident(OFFSET, FIRING, 210, 220, 6, 5);
    coast.edited(m -> m.put("swap", true)).incident(TOPOLOGY_CHANGE, FIRING, 210, 220, 5, 6, 7);
    open("");

    shows("#alerts .kind", "Delay", "Clipping", "Gain", "Sun lit", "Swap");
    shows("#alerts .size", "30 min late", "at 25", "× −1", "", "");
    shows(
        "#alerts .what",
        "runs 30 min late",
        "is cut off at 25",
        "moves 1 times as far as s3 and s4 imply, the other way, on and off",
        "reads 1e+200",
        "s6 is off");
    assertThat(browser.sensors("#graph .affected")).contains("s6", "s7");
  }

  @Test
  void givesThePresentSizeAndAgeAndTheWorstOfASpike() {
    Outputs coast = page.network("coast", 6);
    sized(coast, 1.2).incident(DRIFT, FIRING, 190, 200, 9, 1);
    sized(coast, -1.77).incident(OUT_OF_RANGE, FIRING, 200, 204, 8, 2);
    coast.incident(SENSOR_SILENT, FIRING, 190, 200, 10, 0);
    coast.edited(step -> step.withObject("/raw").put("s2", 2065)).denoised(201);
    coast.edited(step -> step.withObject("/expected").put("s2", 5)).denoised(204);
    IntStream.range(210, 311).forEach(step -> coast.denoised(step, 1));
    open("");

    shows(
        "#alerts :is(.what, .size)",
        "drifted, and reads 4.8 higher than s3 and s4 imply",
        "+4.8",
        "left its usual range, and has read up to 2060 higher than s3 and s4 imply",
        "+2060",
        "fell silent 2 h ago",
        "");
  }

  @Test
  void followsAFaultThatChangesItsKindOrPauses() {
    Outputs coast = page.network("coast", 6).steps(200, 202).incident(GAIN, FIRING, 200, 201, 9, 1);
    coast.flagging("s1", 4, "noise", "coast/GAIN/1/200").steps(202, 204);
    open("");
    shows("#alerts :is(.kind, .what, .size)", "Noise", "is flagged as noise", "");

    Outputs offset = coast.flagging("s1", 4, "offset", "coast/GAIN/1/200");
    IntStream.range(204, 210).forEach(step -> offset.denoised(step, 1));
    coast.steps(210, 220);

    shows("#alerts .what", "read up to 4.8 higher than s3 and s4 imply, but not at present");
    shows("#verdict", "1 sensor needs attention");
  }

  @Test
  void knowsAFaultFromItsFlagsWhenItsMessageHasExpired() {
    page.network("coast", 6).flagging("s1", 4, "offset", "long-ago").steps(201, 210);
    open("");

    shows("#verdict", "1 sensor needs attention");
    shows("#finding-facts", "Offset · began before 2026-03-01 03:21 · firing");
    shows("#sensor-readout", "2026-03-01 03:29: read 210.5, denoised 210, flagged bad (offset)");
  }

  @Test
  void saysWhichSensorsCouldNotBeCheckedAndWhy() throws IOException {
    openReport(
        out ->
            new Outputs("coast", 6, out)
                .flagging("s1", 2, "warm-up", "")
                .flagging("s2", 2, "maintenance", "")
                .flagging("void", 9, "missing", "")
                .steps(200, 238));
    shows("#verdict", "Nothing found, but 3 sensors could not be fully checked");
    shows(
        "#caveats li",
        "Not checked: s1. Faults are found once a sensor has sent 240 steps, and the input has 38 steps.",
        "Not checked: s2. Nothing is raised during maintenance.",
        "Not checked: void. There are no recent readings.");

    openReport(out -> new Outputs("coast", 6, out).graph(300, 0));
    shows(
        "#caveats li",
        "Partly checked: s0, s1, s2 and s3. Without a neighbour in the graph, a small fault is hard to find.");

    openReport(out -> new Outputs("coast", 6, out).steps(300, 302), "not read as sensors: void");
    shows("#verdict, #caveats li", "Nothing found in what was read", "not read as sensors: void");
  }

  @Test
  void aReportSumsUpTheWholeFileAndSaysWhatItCuts() throws IOException {
    Files.writeString(folder.resolve("flagged.csv"), "");
    openReport(
        out -> {
          Outputs coast = new Outputs("coast", 100, out);
          coast.ended(OFFSET, 10, 1, "recovered").ended(GAIN, 50, 2, "accepted").graph(799, 2);
          IntStream.range(0, 800).forEach(coast::denoised);
        });

    shows("#verdict", "2 incidents in all. No sensor needs attention at the end");
    shows("#alerts .name", "s2", "s1");
    assertThat(browser.texts("#strip-note").get(0))
        .matches("The first \\d+ steps of 800 did not.*");
    assertThat(browser.find("#flagged-data").getDomAttribute("href")).isEqualTo("flagged.csv");
  }

  @Test
  void aFeedThatHasEndedIsNeitherLiveNorHealthyAndItsOutageAges() {
    Outputs coast = page.network("coast", 6).steps(380, 400);
    page.now = millis(400);
    open("");
    shows("#status, #verdict", "Live", "Healthy: no sensor needs attention");

    page.now = millis(399 + 180);
    shows("#status, #verdict", "Not up to date", "The newest readings are 3 h old");
    shows("#networks .badge", "3 h old");

    coast.incident(SENSOR_SILENT, FIRING, 400, 409, 10, 0, 1, 2, 3, 4, 5);
    page.now = millis(400 + 300);
    shows("#alerts :is(.what, .badge)", "s0, s1 and 4 more fell silent 5 h ago", "firing 5 h");
    eventually(
        () -> {
          browser.clickInside("#strip", 20, 8);
          assertThat(browser.texts("#strip-readout").get(0)).startsWith("s0: silent");
        });
  }

  @Test
  void givesNoVerdictWhileItCatchesUp() {
    page.state = "catching-up";
    page.network("bay", 6).incident(SENSOR_SILENT, FIRING, 200, 209, 10, 1, 2, 3);
    open("#network=coast");
    shows("#network-facts", "Catching up with the job's results…");
    shows("#networks .badge", "catching up");

    page.network("coast", 6).steps(200, 202);
    page.state = "live";
    shows("#verdict", "Healthy: no sensor needs attention");
    page.state = "unreachable";
    shows("#verdict", "Not connected, so the present state is unknown");
  }

  @Test
  void withoutItsServerItSaysSoInViewAndRelabelsNothing() throws IOException {
    page.network("coast", 6).steps(200, 240).incident(OFFSET, FIRING, 210, 220, 9, 1);
    open("");
    click("#alerts a");
    shows("#alerts [aria-current=true] .name", "s1");
    browser.evaluate("scrollTo(0, 400)");

    page.close();
    shows("#status", "Not connected");
    assertThat(isInView("#notice")).isTrue();
    choose("#sensor", "s2");

    shows("#sensor-title, #neighbours-title", "Sensor", "Neighbours of s1");
    eventually(() -> assertThat(browser.find("#sensor").getDomProperty("value")).isEqualTo("s1"));
    assertThat(browser.downloadTable("#save-denoised", "-denoised.csv"))
        .startsWith("time,s1,s3,s4");
    click("#actions [data-action=accept]");
    browser.press(Keys.ENTER);
    shows("#action-result", "lrss does not answer, so this may not have been sent.");
  }
}
