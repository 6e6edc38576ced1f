package io.lrss.notify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.lrss.Recipe;
import io.lrss.cli.Cli;
import io.lrss.local.EmbeddedKafka;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class AlertmanagerIT {
  @TempDir private Path folder;
  private RealAlertmanager alertmanager;

  private void awaitActive(String... incidents) {
    await()
        .atMost(Duration.ofMinutes(1))
        .ignoreExceptions()
        .untilAsserted(
            () ->
                assertThat(alertmanager.active().findValuesAsText("incident"))
                    .containsExactlyInAnyOrderElementsOf(List.of(incidents)));
  }

  @Test
  void alertsStayActiveUntilResolvedWhicheverSideRestarts() throws Exception {
    alertmanager = new RealAlertmanager(folder);
    String url = alertmanager.url();
    try (EmbeddedKafka broker = EmbeddedKafka.start(folder.resolve("kafka"), 0);
        AlertFeed feed = new AlertFeed(broker)) {
      try (AutoCloseable forwarder = feed.fire("a").fire("b").forwardToAlertmanager(url)) {
        try (AutoCloseable first = alertmanager.start()) {
          awaitActive("a", "b");
          // A lease is so short here that it can lapse between two looks.
          JsonNode alert =
              await()
                  .atMost(Duration.ofMinutes(1))
                  .until(alertmanager::active, active -> !active.isEmpty())
                  .get(0);
          assertThat(alert.at("/labels/network").asText()).isEqualTo(AlertFeed.NETWORK);
          Instant lease = Instant.parse(alert.get("endsAt").asText());
          await().atMost(Duration.ofMinutes(1)).until(() -> Instant.now().isAfter(lease));
          awaitActive("a", "b");
        }
        // Alertmanager holds alerts in memory only.
        try (AutoCloseable second = alertmanager.start()) {
          awaitActive("a", "b");
        }
      }
      feed.resolve("a").fire("c");
      try (AutoCloseable third = alertmanager.start()) {
        try (AutoCloseable forwarder = feed.forwardToAlertmanager(url)) {
          awaitActive("b", "c");
          feed.resolve("b");
          awaitActive("c");
        }
        feed.resolve("c").toFaults().fire("d");
        Recipe recipe =
            Recipe.of("Get alerts", "lrss notify --bootstrap-servers localhost:9092 --alertmanager")
                .with("localhost:9092", broker.bootstrapServers())
                .with("http://localhost:9093", url);
        Cli run = Cli.run(recipe.arguments("--once", "--topic-prefix", feed.prefix()));
        assertThat(run.exit()).as(run.err()).isZero();
        awaitActive("d");
      }
    }
  }
}
