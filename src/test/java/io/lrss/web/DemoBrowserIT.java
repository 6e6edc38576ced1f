package io.lrss.web;

import static io.lrss.web.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.Recipe;
import io.lrss.cli.LrssProcess;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class DemoBrowserIT {
  private static final Pattern REWIRING = Pattern.compile("rewiring (\\S+): (\\S+) and (\\S+) ");

  @TempDir Path folder;

  @Test
  void showsTheDemosRewiringAsItHappens() throws Exception {
    try (LrssProcess demo = LrssProcess.start(folder, "demo", "--http-port", 0);
        Browser browser = new Browser(folder)) {
      browser.open(demo.page());
      eventually(() -> assertThat(browser.texts("#networks .name")).hasSize(3));
      follow(browser, "#networks a[href='#network=orchard']", "orchard");
      eventually(() -> assertThat(browser.sensors("#graph .node")).hasSizeGreaterThan(20));
      // With a filter, the list also shows what has resolved before a slow browser got here.
      browser.find("#filter-find").sendKeys("s");
      eventually(() -> assertThat(browser.texts("#alerts .kind")).contains("Silent", "Stuck"));
      assertThat(browser.evaluate("document.querySelector('#graph .edges').getBBox().width > 200"))
          .isEqualTo(true);

      Matcher rewiring = REWIRING.matcher(demo.awaitLine("rewiring"));
      assertThat(rewiring.find()).isTrue();
      String network = rewiring.group(1);
      browser.click("#clear-filter");
      // The links carry the filter until they are drawn again.
      follow(browser, "#networks a[href='#network=" + network + "']", network);
      eventually(() -> assertThat(browser.texts("#network-name")).containsExactly(network));
      browser.find("#filter-find").sendKeys(rewiring.group(2));
      eventually(
          () ->
              assertThat(browser.texts("#alerts .kind")).containsAnyOf("Swap", "Topology change"));
      follow(browser, "#alerts a[href*='topology-change']", "topology-change");

      List<String> rewired = List.of(rewiring.group(2), rewiring.group(3));
      eventually(() -> assertThat(browser.sensors("#before .affected")).containsAll(rewired));
      eventually(
          () ->
              assertThat(browser.sensors("#after .affected"))
                  .containsAll(rewired)
                  .hasSizeLessThan(10));
      eventually(() -> assertThat(browser.texts("#before line.lost")).isNotEmpty());
      eventually(() -> assertThat(browser.texts("#after line.gained")).isNotEmpty());
      assertThat(browser.texts("#rejected-count")).containsExactly("1 malformed");
      assertThat(browser.console()).isEmpty();

      catchesUpFromTheTopics(browser, demo.kafka(), rewired);
      assertThat(demo.stop()).isZero();
    }
  }

  /** The lists are sorted by trouble, so a row can move from under the pointer. */
  private static void follow(Browser browser, String link, String partOfAddress) {
    eventually(
        () -> {
          browser.click(link);
          assertThat(browser.evaluate("location.hash")).asString().contains(partOfAddress);
        });
  }

  /** A page that starts later, beside the job, shows the same alert, and says when it has gone. */
  private void catchesUpFromTheTopics(Browser browser, String kafka, List<String> rewired)
      throws Exception {
    try (LrssProcess page =
        LrssProcess.start(
            folder,
            Recipe.of("Run on a Flink cluster", "lrss page")
                .with("kafka-1:9092", kafka)
                .arguments("--http-port", 0))) {
      browser.open(URI.create(page.page() + browser.evaluate("location.hash").toString()));
      eventually(() -> assertThat(browser.sensors("#before .affected")).containsAll(rewired));

      assertThat(page.stop()).isZero();
      eventually(() -> assertThat(browser.texts("#status")).containsExactly("Not connected"));
      assertThat(browser.sensors("#before .affected")).containsAll(rewired);
    }
  }
}
