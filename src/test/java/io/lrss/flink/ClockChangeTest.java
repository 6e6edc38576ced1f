package io.lrss.flink;

import static io.lrss.settings.Topic.DENOISED;
import static io.lrss.settings.Topic.REJECTED;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.settings.Settings;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** From a message's text to its step, through the nights on which clocks change. */
class ClockChangeTest {
  private static final ZoneId PARIS = ZoneId.of("Europe/Paris");

  @ParameterizedTest
  @CsvSource({
    "2025-10-25T00:30:00Z, yyyy-MM-dd'T'HH:mm:ssXXX, UTC",
    "2025-10-25T00:30:00Z, yyyy-MM-dd'T'HH:mm:ss, Europe/Paris",
    "2025-10-26T00:30:00Z, yyyy-MM-dd'T'HH:mm:ss, Europe/Paris",
    "2025-03-29T00:30:00Z, yyyy-MM-dd'T'HH:mm:ss, Europe/Paris"
  })
  void everyHourIsAStepOfItsOwn(Instant first, String pattern, String zone) {
    DateTimeFormatter local = DateTimeFormatter.ofPattern(pattern).withZone(PARIS);
    List<Instant> times =
        IntStream.range(0, 30).mapToObj(i -> first.plusSeconds(3600L * i)).toList();
    String message = "{\"network\":\"net\",\"time\":\"%s\",\"values\":[%d,7]}";
    List<byte[]> records =
        times.stream()
            .map(time -> message.formatted(local.format(time), times.indexOf(time)).getBytes(UTF_8))
            .toList();

    Outputs outputs = Outputs.direct(Settings.DEFAULTS.with("time-zone", zone), records);

    assertThat(outputs.count(REJECTED)).isZero();
    assertThat(outputs.of(DENOISED, "net"))
        .map(step -> Instant.parse(step.get("time").asText()))
        .isEqualTo(times);
    assertThat(outputs.of(DENOISED, "net")).map(step -> step.at("/raw/0").asInt()).isSorted();
  }
}
