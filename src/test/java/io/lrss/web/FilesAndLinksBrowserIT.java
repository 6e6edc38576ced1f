package io.lrss.web;

import static io.lrss.network.Alert.Kind.OFFSET;
import static io.lrss.network.Alert.Kind.SENSOR_SILENT;
import static io.lrss.network.Alert.Status.FIRING;
import static io.lrss.web.Browser.eventually;
import static io.lrss.web.Outputs.millis;
import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.table.SensorInfo;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** Files and links agree with the screen, and the screen holds what it should. */
class FilesAndLinksBrowserIT extends PageInBrowser {
  private static SensorInfo named(String id, String name) {
    return new SensorInfo(id, name, null, Double.NaN, Double.NaN, false);
  }

  private static List<String> incidentRows() throws IOException {
    return browser.downloadTable("#save-incidents", "-incidents.csv").stream()
        .skip(1)
        .map(row -> row.replaceAll("^coast,(.*?),sensor-silent,(.*?),.*", "$1 $2"))
        .toList();
  }

  @Test
  void theIncidentsFileIsTheWorkListAndAnOutageListsItsSensors() throws IOException {
    page.network("coast", 6).incident(SENSOR_SILENT, FIRING, 200, 209, 9, 3, 1, 0).steps(210, 235);
    open("");
    shows("#alerts .name", "1 of 3 sensors");
    assertThat(incidentRows()).containsExactly("s3 recovering", "s1 recovering", "s0 firing");
    click("#finding-count");
    shows("#finding-sensors a", "s0needs attention", "s3", "s1");

    open("#network=coast&status=firing");
    shows("#alerts-note", "1 of 1 incident.");
    assertThat(incidentRows()).containsExactly("s0 firing");
    open("#network=coast&find=s3");
    shows("#alerts-note", "1 of 1 incident.");
    assertThat(incidentRows()).containsExactly("s3 recovering");
  }

  @Test
  void anOldFaultShowsAndSavesItsOwnReadings() throws IOException {
    restart(50);
    Outputs coast = page.network("coast", 6).steps(0, 30).incident(OFFSET, FIRING, 20, 30, 9, 1);
    coast.flagging("s1", 4, "offset", "").denoised(30, 1);
    coast.flagging("s1", 4, "offset", "").denoised(31);
    coast.steps(32, 200);
    open("#network=coast&alert=coast/OFFSET/1/20&at=" + (long) millis(25));

    shows("#sensor-readout", "2026-03-01 00:25: read 26.5, denoised 26");
    assertThat(browser.downloadTable("#save-denoised", "-denoised.csv"))
        .startsWith("time,s1,s3,s4", "2026-03-01T00:00:00Z,1,3,4")
        .contains("2026-03-01T00:30:00Z,26.7,33,34", "2026-03-01T00:31:00Z,,34,35")
        .hasSize(80);
    click("#compared a");
    shows("#sensor-readout", "2026-03-01 00:25: read 28.5, denoised 28");
    browser.tabTo("#slider");
    browser.press(Keys.HOME);
    shows("#sensor-readout", "2026-03-01: read 3.5, denoised 3");
    click("#newest-readings");
    shows("#sensor-readout", "2026-03-01 03:19: read 202.5, denoised 202");
  }

  @Test
  void aChangeDrawsOnlyEdgesThatTheFileHas() throws IOException {
    page.network("coast", 6)
        .steps(200, 230)
        .edited(alert -> alert.withArray("/sensors/0/gained").add("s5"))
        .rewired(210, 220);
    open("");
    click("#alerts a");

    shows("#after-caption", "After · 2026-03-01 03:49 · it lacks 1 of the alert's 2 new edges");
    assertThat(browser.texts("#after line.gained")).hasSize(1);
    assertThat(browser.downloadTable("#save-edges", "-edges.csv"))
        .contains("s0,s2,0.25")
        .doesNotContain("s0,s5,0.25");
  }

  @Test
  void namesAreEverywhereAndAFilterSurvivesOpeningANetwork() throws IOException {
    restart(1000, named("pump", "Wrong"), named("pump 1", "Écluse"), named("pump 12", "Weir"));
    List<String> ids = List.of("pump 1", "pump", "pump 12", "d", "e");
    new Outputs("coast", ids, page::accept).steps(200, 230).rewired(210, 220);
    page.network("bay", 6).incident(OFFSET, FIRING, 210, 220, 9, 1);
    open("");
    click("#filter-find");
    browser.press("écl");
    shows("#alerts :is(.name, .what)", "coast › Écluse", "now moves with Weir");
    assertThat(browser.downloadTable("#save-incidents", "-incidents.csv").get(1))
        .contains(",Écluse,");

    click("#networks a[href*=coast]");
    shows("#network-name", "coast");

    assertThat(browser.find("#filter-find").getDomProperty("value")).isEqualTo("écl");
    assertThat(browser.find("#alerts a").getDomAttribute("href")).contains("find=");
    assertThat(browser.downloadTable("#save-edges", "-edges.csv"))
        .contains("pump 1,pump 12,0.25,Écluse,Weir");
    assertThat(browser.downloadTable("#save-denoised", "-denoised.csv").get(0))
        .startsWith("time,Écluse (pump 1),");
  }

  @Test
  void aFloodOfLateRecordsDoesNotHideAMalformedOne() {
    Outputs coast = page.network("coast", 6).rejected(0, "x".repeat(1024));
    page.now = millis(5);
    Outputs late = coast.edited(record -> record.put("reason", "late"));
    IntStream.rangeClosed(1, 300).forEach(offset -> late.rejected(offset, "{}"));
    open("");

    shows(
        "#rejected-total",
        "lrss could not use 301 records (1 malformed, 300 late), most recently at 2026-03-01 00:05.");
    click("#rejected-link");
    eventually(
        () -> assertThat(browser.texts("#rejections pre")).hasSize(6).startsWith("x".repeat(1024)));
    assertThat(browser.texts("#rejections .cut")).hasSize(1);
  }

  @Test
  void saysWhatInTheAddressItDoesNotKnow() {
    page.network("coast", 6).steps(200, 202);
    open("#network=coast&sensor=ghost&alert=gone");

    shows(
        "#caveats li",
        "The address names the sensor ghost, which this page does not hold.",
        "The address names the incident gone, which this page does not hold.");
  }

  @Test
  void escapeBringsTheFocusedRowIntoView() {
    page.network("coast", 6).steps(200, 230).rewired(210, 220);
    open("");
    click("#alerts a");
    eventually(() -> assertThat(browser.texts("#incident")).isNotEmpty());
    browser.evaluate("scrollTo(0, 2000)");
    assertThat(isInView("#alerts a")).isFalse();

    browser.press(Keys.ESCAPE);

    shows("#incident");
    assertThat(isInView("#alerts a:focus")).isTrue();
  }

  @Test
  void cutsNothingOffOnASmallScreen() {
    IntStream.range(0, 5).forEach(n -> page.network("n" + n, 6).steps(1438, 1442));
    open("#network=n0");
    String isWhole =
        "(box => box.scrollWidth <= box.clientWidth && box.scrollHeight <= box.clientHeight)"
            + "(document.querySelector('%s'))";

    browser.atSize(
        1280,
        800,
        () -> {
          shows("#score-readout", "6 at 2026-03-02 00:01");
          assertThat(browser.evaluate(isWhole.formatted("#score-readout"))).isEqualTo(true);
        });
    browser.atSize(
        360,
        740,
        () -> {
          shows("#networks .name, #more-networks", "n0", "n1", "n2", "Show more");
          assertThat(browser.evaluate(isWhole.formatted("nav .scroll"))).isEqualTo(true);
        });
  }
}
