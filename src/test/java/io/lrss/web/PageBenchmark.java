package io.lrss.web;

import static io.lrss.web.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.web.history.History;
import io.lrss.web.history.Retention;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/**
 * Prints what 1,000 networks of 300 sensors cost the server and the browser. No build runs it by
 * itself: {@code mvn test -Dquick -Dtest=PageBenchmark}.
 */
class PageBenchmark {
  private static final int NETWORKS = 1000;
  private static final int SENSORS = 300;
  private static final int ROUNDS = 8;
  private static final int STEPS_ON_SCREEN = 400;
  private static final long BOUND = 64 << 20;
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  private final History history =
      new History(new Retention(BOUND, 1000, 240, false), network -> List.of());
  private long readNanos;
  private long readBytes;

  @Test
  void measure(@TempDir Path folder) {
    fill();
    try (LivePage page = new LivePage(history);
        Browser browser = new Browser(folder)) {
      browser.open(page.address().resolve("#network=n0"));
      eventually(() -> assertThat(browser.sensors("#graph .node")).hasSize(SENSORS));
      browser.devTools("Performance.enable", Map.of("timeDomain", "threadTicks"));
      Outputs shown = network(0);
      time(
          browser,
          "a live refresh",
          turn -> {
            shown.steps(STEPS_ON_SCREEN + turn, STEPS_ON_SCREEN + turn + 1);
            String minute = Outputs.time(STEPS_ON_SCREEN + turn).toString().substring(11, 16);
            eventually(() -> assertThat(browser.texts("#graph-time").get(0)).endsWith(minute));
          });
      // From here on, only what the user does is counted.
      browser.evaluate("Object.defineProperty(document, 'hidden', {value: true}) && null");
      browser.evaluate("document.getElementById('slider').focus()");
      time(
          browser, "a step of the slider", turn -> pressAndWait(browser, Keys.LEFT, "#graph-time"));
      browser.evaluate("document.getElementById('search').focus()");
      time(
          browser,
          "a key in the search box",
          turn -> pressAndWait(browser, turn % 2 == 0 ? "7" : Keys.BACK_SPACE, "#network-count"));
      time(
          browser,
          "opening a network",
          turn -> {
            String name = "n" + (turn + 1);
            browser.evaluate("location.hash = 'network=" + name + "'");
            eventually(() -> assertThat(browser.texts("#network-name")).containsExactly(name));
          });
      assertThat(browser.console()).isEmpty();
    }
  }

  private void fill() {
    network(0).steps(0, 1);
    history.markViewed("n0");
    long empty = heap();
    for (int round = 0; round < ROUNDS; round++) {
      for (int n = 1; n < NETWORKS; n++) {
        network(n).steps(round, round + 1);
      }
    }
    network(0).steps(1, STEPS_ON_SCREEN);
    long held = heap() - empty;
    System.out.printf(
        "read %d MB at %.0f MB per CPU second; heap %d MiB, counted as %d, bound %d%n",
        readBytes / 1_000_000,
        1e3 * readBytes / readNanos,
        held >> 20,
        history.bytes() >> 20,
        BOUND >> 20);
    assertThat(held).isLessThan(BOUND);
    assertThat(history.overview(null).partial()).as("networks left out").isFalse();
  }

  private Outputs network(int number) {
    return new Outputs(
        "n" + number,
        SENSORS,
        (topic, json) -> {
          long start = THREADS.getCurrentThreadCpuTime();
          history.accept(topic, json);
          readNanos += THREADS.getCurrentThreadCpuTime() - start;
          readBytes += json.length;
        });
  }

  private static long heap() {
    // The serial collector compacts fully only every fourth time.
    for (int i = 0; i < 4; i++) {
      System.gc();
    }
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  private static void pressAndWait(Browser browser, CharSequence key, String changes) {
    List<String> before = browser.texts(changes);
    browser.press(key);
    eventually(() -> assertThat(browser.texts(changes)).isNotEqualTo(before));
  }

  private static void time(Browser browser, String action, IntConsumer turn) {
    int turns = 10;
    double start = busySeconds(browser);
    for (int i = 0; i < turns; i++) {
      turn.accept(i);
    }
    System.out.printf("%s: %.0f ms%n", action, 1e3 * (busySeconds(browser) - start) / turns);
  }

  /** CPU time of the browser's main thread: scripts, style, layout and paint. */
  @SuppressWarnings("unchecked")
  private static double busySeconds(Browser browser) {
    Object metrics = browser.devTools("Performance.getMetrics", Map.of()).get("metrics");
    return ((List<Map<String, Object>>) metrics)
        .stream()
            .filter(metric -> metric.get("name").equals("TaskDuration"))
            .mapToDouble(metric -> ((Number) metric.get("value")).doubleValue())
            .sum();
  }
}
