package io.lrss.cli;

import static io.lrss.web.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lrss.Recipe;
import io.lrss.network.Reading;
import io.lrss.notify.RealAlertmanager;
import io.lrss.simulation.Scenario;
import io.lrss.simulation.SimulatedNetwork;
import io.lrss.table.CleanCsv;
import io.lrss.web.Browser;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From the first start to a repair, on real servers and by the manual's recipes. */
@Tag("slow")
class WholeLoopIT {
  private static final int PAST = 400;
  private static final int FAULT_STEP = PAST + 10;
  private static final int END = PAST + 60;
  private static final String FAULTY = "p3/temp";

  private final List<String> sensors =
      IntStream.range(0, 8).mapToObj(i -> "p" + i + "/temp").toList();
  private final SimulatedNetwork network =
      new SimulatedNetwork(Scenario.of(sensors.size(), 1).withRank(3));
  private final List<Reading> rows = IntStream.range(0, END).mapToObj(this::row).toList();
  private final int kafkaPort = LrssProcess.unusedPort();
  private final String servers = "127.0.0.1:" + kafkaPort;

  @TempDir Path folder;

  private Reading row(int step) {
    Reading row = network.nextReading("barn", Instant.ofEpochSecond(1_772_359_200 + 60L * step));
    row.values()[sensors.indexOf(FAULTY)] += step >= FAULT_STEP ? 40 : 0;
    return row;
  }

  @Test
  void fromHistoryToAFaultThatIsAcceptedOnThePageAndResolvesInAlertmanager() throws Exception {
    RealAlertmanager alertmanager = new RealAlertmanager(folder);
    Files.writeString(
        folder.resolve("barn.csv"),
        rows.stream()
            .limit(PAST)
            .map(row -> CleanCsv.row(row.time(), row.values()))
            .collect(Collectors.joining("", CleanCsv.header(sensors), "")));
    try (Mosquitto mosquitto = new Mosquitto(folder);
        AutoCloseable running = alertmanager.start();
        Browser browser = new Browser(folder)) {
      try (LrssProcess first = run(mosquitto)) {
        first.awaitNote("history: learning from 400 records");
        first.awaitLine("ready");
        publish(mosquitto);
        first.awaitMetric("lrss_steps_total", END);
        first.awaitMetric("lrss_firing_faults", 1);
        assertThat(first.stop()).isZero();
        assertThat(first.err()).doesNotContain("the history", "no history", "warning");
      }
      try (LrssProcess second = run(mosquitto)) {
        second.awaitLine("ready");
        assertThat(second.err()).contains("--history is read only at the first start");
        awaitFiring(alertmanager, FAULTY);

        acceptOnThePage(browser, second.page());

        awaitFiring(alertmanager);
        assertThat(tail("denoised")).hasLineCount(END);
        assertThat(tail("rejected")).isEmpty();
        assertThat(tail("faults"))
            .hasLineCount(2)
            .contains("\"outcome\":\"accepted\"", "moved to the loft");
        visit();
      }
    }
  }

  private LrssProcess run(Mosquitto mosquitto) throws IOException {
    Recipe recipe =
        Recipe.of("Go live with history", "lrss run").with("mqtt://localhost", mosquitto.url());
    return LrssProcess.java(
        folder,
        Lrss.class,
        recipe.arguments(
            "--kafka-port", kafkaPort, "--http-port", 0, "--checkpoint-interval", "500ms"));
  }

  private void publish(Mosquitto mosquitto) {
    for (Reading row : rows.subList(PAST, END)) {
      for (int i = 0; i < sensors.size(); i++) {
        String json =
            "{\"ts\":%d,\"temp\":%s}".formatted(row.time().getEpochSecond(), row.values()[i]);
        mosquitto.publish("site/barn/p" + i, List.of(json));
      }
    }
  }

  private void awaitFiring(RealAlertmanager alertmanager, String... sensors) {
    await()
        .atMost(LrssProcess.TIMEOUT)
        .ignoreExceptions()
        .pollInterval(Duration.ofSeconds(1))
        .untilAsserted(
            () -> {
              Cli notify =
                  Cli.run(
                      "notify",
                      "--once",
                      "--bootstrap-servers",
                      servers,
                      "--alertmanager",
                      alertmanager.url());
              assertThat(notify.exit()).as(notify.err()).isZero();
              assertThat(alertmanager.active().findValuesAsText("sensor")).containsExactly(sensors);
            });
  }

  private static void acceptOnThePage(Browser browser, URI page) {
    browser.open(URI.create(page + "#network=barn"));
    browser.click("#alerts a");
    // Opening an incident scrolls the page, which would move the button from under the pointer.
    eventually(() -> assertThat(browser.texts("#alerts a[aria-current=true]")).isNotEmpty());
    browser.click("#actions button[data-action=accept]");
    browser.find("#action-note").sendKeys("moved to the loft");
    browser.click("#action-send");
    eventually(
        () ->
            assertThat(browser.texts("#finding-log li").toString()).contains("moved to the loft"));
    assertThat(browser.console()).isEmpty();
  }

  private void visit() {
    for (String action : List.of("maintenance", "accept", "rename")) {
      Recipe recipe = Recipe.of("Visit a sensor", "lrss annotate " + action);
      Cli annotate = Cli.run(recipe.arguments("--bootstrap-servers", servers, "--wait", "2m"));
      assertThat(annotate.out()).as(annotate.err()).contains("the job has taken it");
    }
  }

  private String tail(String topic) {
    return Cli.run("tail", topic, "--from-start", "--until-idle=0", "--bootstrap-servers", servers)
        .out();
  }
}
