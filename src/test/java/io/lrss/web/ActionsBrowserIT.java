package io.lrss.web;

import static io.lrss.network.Alert.Kind.OFFSET;
import static io.lrss.network.Alert.Kind.SENSOR_JOINED;
import static io.lrss.network.Alert.Kind.SENSOR_SILENT;
import static io.lrss.network.Alert.Status.FIRING;
import static io.lrss.network.Alert.Status.RESOLVED;
import static io.lrss.web.Outputs.millis;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpHandler;
import io.lrss.network.Annotation;
import io.lrss.network.Annotation.Action;
import io.lrss.settings.PageSettings;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** What a person can tell lrss from the page. */
class ActionsBrowserIT extends PageInBrowser {
  private Outputs coast() {
    page.now = millis(260);
    return page.network("coast", 6).steps(230, 260);
  }

  private static void act(String action) {
    click("#actions [data-action=" + action + "]");
  }

  @Test
  void acceptsAFaultWithANoteAndShowsWhatWasDone() {
    Outputs coast = coast().incident(OFFSET, FIRING, 240, 250, 9, 1);
    open("");
    act("accept");
    browser.press("<b>moved</b> to the roof");
    // A worse fault must not take the form's place.
    coast.incident(OFFSET, FIRING, 240, 251, 99, 2);
    shows("#alerts .name", "s2", "s1");
    browser.press(Keys.ENTER);

    shows("#action-result", "Sent to the job.");
    assertThat(page.sent)
        .containsExactly(
            new Annotation(
                "coast", "s1", Action.ACCEPT, null, null, null, "<b>moved</b> to the roof"));
    coast
        .edited(message -> message.put("outcome", "accepted"))
        .incident(OFFSET, RESOLVED, 240, 261, 9, 1);
    shows("#alerts [aria-current=true] .badge", "accepted, 21 min");
    shows(
        "#finding-log li",
        "2026-03-01 04:10Raised: s1 is off",
        "2026-03-01 04:20Annotation: accept<b>moved</b> to the roof",
        "2026-03-01 04:21Accepted: s1 is back");
    shows("#actions button", "Maintenance…", "Rename…", "Remove…");
  }

  @Test
  void actsOnAWholeOutageAndKeepsTheFormWhenItIsNotSent() {
    coast().incident(SENSOR_SILENT, FIRING, 250, 259, 9, 1, 2, 3);
    page.brokerIsAway = true;
    open("");
    act("maintenance");
    click("#action-all");
    click("#action-send");
    shows("#action-result", "Not sent: cannot write to lrss.annotations: timed out");

    page.brokerIsAway = false;
    click("#action-send");

    shows(
        "#finding-log li:last-child",
        "2026-03-01 04:20Annotation: maintenance until 2026-03-01 06:20");
    assertThat(page.sent).extracting(Annotation::sensor).containsExactly("s1", "s2", "s3");
  }

  @Test
  void offersToRenameASilentSensorToTheNewcomerThatLooksLikeIt() {
    coast()
        .incident(SENSOR_SILENT, FIRING, 250, 259, 9, 1)
        .edited(message -> message.withObject("/sensors/0").put("formerly", "s1"))
        .incident(SENSOR_JOINED, FIRING, 251, 259, 0, 5);
    open("");
    act("rename");
    browser.press(Keys.ENTER);

    shows("#finding-log li:last-child", "2026-03-01 04:20Annotation: rename s1 to s5");
  }

  @Test
  void aDeadOrUncertainSensorStaysListedUntilSomeoneActs() {
    coast().ended(OFFSET, 230, 1, "uncertain").ended(SENSOR_SILENT, 249, 2, "retired");
    open("#network=coast&sensor=s1");
    shows("#verdict", "2 sensors need attention");
    assertThat(browser.sensors("#graph .affected")).containsExactly("s1");

    act("dismiss");
    click("#action-send");
    shows("#verdict", "1 sensor needs attention");
    click("#alerts a");
    shows("#finding-summary", "s2 fell silent 10 min ago");
    act("remove");
    click("#action-send");

    shows("#verdict", "Healthy: no sensor needs attention");
  }

  @Test
  void saysWhyItHasNoButtons() {
    page.close();
    page = new LivePage(page.history, PageSettings.Actions.NONE);
    coast().incident(OFFSET, FIRING, 240, 250, 9, 1);
    open("");

    shows("#action-refusal", "This page is read-only, as --http-actions is none.");
    shows("#actions button");
  }

  @Test
  void aPageOfAnotherOriginCannotAct() {
    HttpHandler blank =
        exchange -> {
          exchange.getResponseHeaders().set("Content-Type", "text/html");
          exchange.sendResponseHeaders(200, 0);
          exchange.close();
        };
    String attempts =
        """
        Promise.allSettled(["cors", "no-cors"].map(mode => fetch("%s", {
          method: "POST", mode, headers: {"Content-Type": "application/json"},
          body: JSON.stringify([{sensor: "s1", action: "remove"}])})))
        .then(results => results.map(result => result.status).join())""";
    try (HttpListener other = new HttpListener("127.0.0.1", 0, blank, System.err::println)) {
      browser.open(other.address());
      browser.evaluate(attempts.formatted(page.address("api/actions")));
    }

    assertThat(page.sent).isEmpty();
    Browser.eventually(() -> assertThat(browser.console()).anyMatch(line -> line.contains("CORS")));
  }

  @Test
  void aReportOffersTheRowInPlaceOfButtons() throws IOException {
    openReport(
        out -> new Outputs("a,b", 6, out).steps(230, 260).incident(OFFSET, FIRING, 240, 250, 9, 1));
    choose("#action-choice", "dismiss");
    click("#action-note");
    browser.press("a \"real\" storm");

    shows(
        "#action-row",
        """
        time,end,network,sensor,action,to,note
        2026-03-01T04:10:00Z,,"a,b",s1,dismiss,,"a ""real"" storm\"""");
    shows("#actions button, #action-send");
  }
}
