package io.lrss.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.settings.Topic;
import io.lrss.table.SensorInfo;
import io.lrss.web.history.History;
import io.lrss.web.history.Retention;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;

/** One browser for a class of tests, each of which has an empty live page and a folder. */
@Tag("slow")
abstract class PageInBrowser {
  static Browser browser;

  @TempDir Path folder;
  LivePage page = new LivePage();

  @BeforeAll
  static void startBrowser(@TempDir Path downloads) {
    browser = new Browser(downloads);
  }

  @AfterAll
  static void stopBrowser() {
    browser.close();
  }

  @AfterEach
  void noScriptFailed() {
    browser.open(URI.create("about:blank"));
    page.close();
    assertThat(browser.console()).allMatch(line -> line.contains("Failed to load resource"));
  }

  /** Starts the page anew, to hold so many steps of a network and to know these sensors. */
  void restart(int steps, SensorInfo... sensors) {
    page.close();
    page =
        new LivePage(
            new History(new Retention(1 << 24, steps, 240, false), network -> List.of(sensors)));
  }

  void open(String fragment) {
    browser.open(page.address(fragment));
  }

  void openReport(Consumer<BiConsumer<Topic, byte[]>> sender, String... notes) throws IOException {
    Outputs.writeFiles(folder, sender);
    browser.open(Report.write(folder, List.of(), List.of(notes), 1_000_000).toUri());
  }

  static void shows(String selector, String... texts) {
    browser.shows(selector, texts);
  }

  /** Clicks a match, once there is one on show. */
  static void click(String selector) {
    Browser.eventually(() -> assertThat(browser.texts(selector)).isNotEmpty());
    browser.click(selector);
  }

  static void choose(String select, String value) {
    Browser.eventually(() -> assertThat(browser.texts(select)).isNotEmpty());
    browser.click(select + " [value=" + value + "]");
  }

  /** Whether the whole of a match lies within the window. */
  static boolean isInView(String selector) {
    String test =
        "(box => box.top >= -1 && box.bottom <= innerHeight + 1)"
            + "(document.querySelector(`%s`).getBoundingClientRect())";
    return browser.evaluate(test.formatted(selector)).equals(true);
  }
}
