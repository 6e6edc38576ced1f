package io.lrss.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.format.output.OutputMessage;
import io.lrss.network.Origin;
import io.lrss.pipeline.DirectPipeline;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class DemoFeedTest {
  @Test
  void theFirstHalfMinuteShowsEachFaultAndThenOneIsRepaired() {
    List<OutputMessage> alerts = new ArrayList<>();
    List<String> news = new ArrayList<>();
    DirectPipeline pipeline =
        new DirectPipeline(
            Settings.DEFAULTS,
            (topic, key, json) -> {
              if (topic == Topic.ALERTS || topic == Topic.FAULTS) {
                alerts.add(OutputMessage.parse(json));
              }
            });
    DemoFeed feed = new DemoFeed();
    Instant start = Instant.parse("2026-03-01T10:00:00Z");
    Origin origin = new Origin("readings", 0, 0);

    for (Instant now : List.of(start, start.plusSeconds(30))) {
      feed.advance(now, r -> pipeline.accept(r.key(), r.value(), origin), news::add);
    }

    assertThat(alerts)
        .extracting(alert -> alert.text("network") + " " + alert.text("kind"))
        .containsExactlyInAnyOrder(
            "valley offset",
            "orchard sensor-silent",
            "orchard sensor-stuck",
            "harbour topology-change",
            "orchard drift");
    String[] words = news.get(0).split(" ");
    assertThat(alerts)
        .filteredOn(alert -> alert.text("network").equals("harbour"))
        .allSatisfy(alert -> assertThat(alert.text("summary")).contains(words[2], words[4]));
    assertThat(pipeline.counts().accepted()).isEqualTo(pipeline.counts().readings() - 1);

    alerts.clear();
    feed.advance(
        start.plusSeconds(180), r -> pipeline.accept(r.key(), r.value(), origin), news::add);
    assertThat(alerts)
        .extracting(alert -> alert.text("network") + " " + alert.text("status"))
        .containsExactly("valley resolved");
    assertThat(alerts.get(0).text("outcome")).isEqualTo("recovered");
    assertThat(news.get(1))
        .contains("repairing " + alerts.get(0).objects("sensors").get(0).text("id"));
  }
}
