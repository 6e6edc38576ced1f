package io.lrss.notify;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lrss.format.output.ForeignMessageException;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Prometheus Alertmanager's API v2. It knows an alert by its labels, and counts it as resolved once
 * its {@code endsAt} has passed, so a firing alert is a lease that has to be renewed.
 */
record Alertmanager(Endpoint endpoint, Duration interval) implements Receiver {
  static final String PATH = "/api/v2/alerts";

  /** A lease outlasts this many intervals, so that a restart or a lost request resolves nothing. */
  private static final int LEASE_INTERVALS = 4;

  @Override
  public int batchSize() {
    return 200;
  }

  @Override
  public Optional<Duration> repeat() {
    return Optional.of(interval);
  }

  @Override
  public HttpRequest request(List<FiringIncidents.Update> updates) {
    // Alertmanager keeps milliseconds; rounding must not put a start after its end.
    Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    ArrayNode alerts = JsonNodeFactory.instance.arrayNode();
    updates.forEach(update -> describe(update, now, alerts.addObject()));
    return endpoint.post(alerts.toString().getBytes(UTF_8)).build();
  }

  private void describe(FiringIncidents.Update update, Instant now, ObjectNode out) {
    AlertMessage opening = update.opening();
    AlertMessage alert = update.alert();
    List<String> sensors =
        opening.message().objects("sensors").stream().map(s -> s.text("id")).toList();
    out.putObject("labels")
        .put("alertname", opening.text("kind"))
        .put("job", "lrss")
        .put("network", opening.text("network"))
        .put("sensor", sensors.isEmpty() ? "" : sensors.get(0))
        .put("incident", opening.incident());
    ObjectNode annotations =
        out.putObject("annotations")
            .put("summary", alert.text("summary"))
            .put("since", alert.text("since"))
            .put("score", opening.text("score"))
            .put("sensors", String.join(", ", sensors));
    Stream.of("outcome", "note")
        .filter(alert.message()::has)
        .forEach(member -> annotations.put(member, alert.text(member)));
    out.put("startsAt", start(opening, now).toString());
    Instant end = alert.isFiring() ? now.plus(interval.multipliedBy(LEASE_INTERVALS)) : now;
    out.put("endsAt", end.toString());
  }

  /** The alert's own time, unless its network's clock is one that Alertmanager would refuse. */
  private static Instant start(AlertMessage alert, Instant now) {
    try {
      Instant time = alert.message().time("time");
      return time.isAfter(Instant.EPOCH) && time.isBefore(now) ? time : now;
    } catch (ForeignMessageException e) {
      return now;
    }
  }
}
