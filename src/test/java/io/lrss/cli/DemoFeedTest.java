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
  void theFirstHalfMinuteShowsTheRewiringAndEachFaultAndNothingElseFollows() {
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
        .containsExactly(
            "orchard sensor-silent",
            "orchard sensor-stuck",
            "harbour topology-change",
            "orchard drift");
    String[] words = news.get(0).split(" ");
    assertThat(alerts.get(2).text("summary")).contains(words[2], words[4]);
    assertThat(pipeline.counts().accepted()).isEqualTo(pipeline.counts().readings() - 1);

    alerts.clear();
    feed.advance(
        start.plusSeconds(180), r -> pipeline.accept(r.key(), r.value(), origin), news::add);
    assertThat(alerts)
        .extracting(alert -> alert.text("network") + " " + alert.text("status"))
        .contains("orchard resolved")
        .isSubsetOf("harbour resolved", "orchard resolved");
  }
}
