package io.lrss.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lrss.flink.Traffic;
import io.lrss.kafka.Outgoing;
import io.lrss.kafka.ReadingSender;
import io.lrss.kafka.TopicReader;
import io.lrss.network.Limits;
import io.lrss.network.Reading;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class LargeNetworkIT {
  private static final String HEAP = "200m";
  private static final String FLAGS = "--step 1h --checkpoint-interval 1s";
  private static final String CAUSE = "network \\\"big\\\" does not fit the heap";

  private final List<Reading> big = Traffic.rows("big", Limits.SENSORS, 25);
  private final List<Reading> small = Traffic.rows("small", 5, 50);

  @Test
  void aNetworkThatDoesNotFitIsNamedAndTheRestGoOnAfterARestart(@TempDir Path folder)
      throws Exception {
    try (LrssProcess lrss = LrssProcess.run(folder, HEAP, FLAGS)) {
      send(lrss, big);
      send(lrss, small.subList(0, 25));

      assertThat(awaitRecords(lrss, Topic.REJECTED, 25)).allMatch(one -> one.contains(CAUSE));
      assertThat(awaitRecords(lrss, Topic.DENOISED, 25)).allMatch(one -> one.contains("small"));
      assertNamed(lrss);
      assertThat(lrss.stop()).isZero();
    }
    try (LrssProcess lrss = LrssProcess.run(folder, HEAP, FLAGS)) {
      assertNamed(lrss);
      send(lrss, small.subList(25, 50));

      assertThat(awaitRecords(lrss, Topic.DENOISED, 50)).hasSize(50);
      assertThat(lrss.get("/metrics").body())
          .contains("lrss_refused_networks 1\n", "lrss_restarts_total 0\n");
    }
  }

  private static void assertNamed(LrssProcess lrss) {
    await()
        .atMost(LrssProcess.TIMEOUT)
        .untilAsserted(() -> assertThat(lrss.get("/health").body()).contains(CAUSE));
    lrss.awaitNote("network \"big\" does not fit the heap");
  }

  private static KafkaSettings kafka(LrssProcess lrss) {
    return Settings.DEFAULTS.with("bootstrap-servers", lrss.kafka()).kafka();
  }

  private static void send(LrssProcess lrss, List<Reading> rows) {
    byte[] key = rows.get(0).network().getBytes(UTF_8);
    try (ReadingSender sender = new ReadingSender(kafka(lrss))) {
      Traffic.json(rows).forEach(json -> sender.send(new Outgoing(key, json, "a row")));
      sender.flush();
    }
  }

  private static List<String> awaitRecords(LrssProcess lrss, Topic topic, int count) {
    List<String> records = new ArrayList<>();
    try (TopicReader reader = new TopicReader(kafka(lrss), List.of(topic), true)) {
      await()
          .atMost(LrssProcess.TIMEOUT)
          .pollInSameThread()
          .until(
              () -> {
                reader.poll((own, json) -> records.add(new String(json, UTF_8)));
                return records.size() >= count;
              });
    }
    return records;
  }
}
