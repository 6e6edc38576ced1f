package io.lrss.chaos;

import static io.lrss.network.Annotation.Action.ACCEPT;
import static io.lrss.network.Annotation.Action.DISMISS;
import static io.lrss.network.Annotation.Action.MAINTENANCE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.lrss.format.message.AnnotationJson;
import io.lrss.network.Annotation;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * A live feed with lulls, new and departing sensors, and readings that are out of order, late,
 * repeated, conflicting, cut off or from a wrong clock. Annotations come early, late and malformed.
 * It goes on whatever happens to the broker.
 */
final class DirtyFeed implements AutoCloseable {
  /**
   * A record that was sent.
   *
   * @param values empty if the record is malformed
   */
  record Sent(
      String network, Instant time, Map<String, Double> values, Future<RecordMetadata> place) {}

  /** The first sends whole vectors, and the others single values. */
  static final List<String> NETWORKS = List.of("vectors", "orderly", "shuffled");

  /** What a job needs for this feed. The silence is shorter than the longer lulls. */
  static final String FLAGS = "--step 1m --window 20 --retire-after 30 --silence 2s";

  private static final Instant START = Instant.parse("2020-01-01T00:00:00Z");
  private static final int SENSORS = 5;
  private static final int STEPS_BETWEEN_NEW_SENSORS = 17;
  private static final int STEPS_BETWEEN_ANNOTATIONS = 7;
  private static final int CLEAN_LAST_STEPS = 6;
  private static final long STEP_MILLIS = 200;

  private final Random random;
  private final String topic;
  private final List<String> annotationTopics;
  private final KafkaProducer<String, String> producer;
  private final List<Sent> sent = new ArrayList<>();
  private final Map<Integer, List<Sent>> delayed = new HashMap<>();
  private final FutureTask<Void> task = new FutureTask<>(this::run);
  private volatile int step;
  private volatile boolean finishing;

  /** Starts sending, for jobs that share the readings topic. */
  DirtyFeed(List<KafkaSettings> jobs, long seed) {
    KafkaSettings kafka = jobs.get(0);
    annotationTopics = jobs.stream().map(job -> job.topic(Topic.ANNOTATIONS)).toList();
    random = new Random(seed);
    topic = kafka.topic(Topic.READINGS);
    Properties properties = kafka.clientProperties();
    properties.put("delivery.timeout.ms", Integer.MAX_VALUE);
    properties.put("max.block.ms", Long.MAX_VALUE);
    producer = new KafkaProducer<>(properties, new StringSerializer(), new StringSerializer());
    new Thread(task, "dirty-feed").start();
  }

  /** The time of the step that is being sent. */
  Instant now() {
    return time(step);
  }

  /** Ends the feed, and returns all that it sent. */
  List<Sent> finish(Duration timeout) throws Exception {
    finishing = true;
    task.get(timeout.toSeconds(), TimeUnit.SECONDS);
    return sent;
  }

  private Void run() throws InterruptedException {
    while (!finishing) {
      sendStep(true);
    }
    for (int i = 0; i < CLEAN_LAST_STEPS; i++) {
      sendStep(false);
    }
    producer.flush();
    return null;
  }

  private void sendStep(boolean dirty) throws InterruptedException {
    List<Sent> records = new ArrayList<>();
    for (String network : NETWORKS) {
      for (Sent reading : readings(network)) {
        boolean delay = dirty && network.equals("shuffled") && random.nextInt(8) == 0;
        // A delay of four steps is past the lateness.
        int due = step + (delay ? 1 + random.nextInt(4) : 0);
        delayed.computeIfAbsent(due, key -> new ArrayList<>()).add(reading);
      }
    }
    records.addAll(delayed.remove(step));
    if (dirty) {
      addFlaws(records);
    }
    if (dirty && step % STEPS_BETWEEN_ANNOTATIONS == 0) {
      String json = annotation();
      annotationTopics.forEach(name -> producer.send(new ProducerRecord<>(name, json)));
    }
    int lullAt = dirty && random.nextInt(15) == 0 ? random.nextInt(records.size()) : -1;
    for (int i = 0; i < records.size(); i++) {
      if (i == lullAt) {
        Thread.sleep(random.nextInt(3) == 0 ? 4000 : 1500);
      }
      send(records.get(i));
    }
    Thread.sleep(STEP_MILLIS);
    step++;
  }

  /** One step of a network, whose oldest sensor gives way to a new one now and then. */
  private List<Sent> readings(String network) {
    int first = step / STEPS_BETWEEN_NEW_SENSORS;
    Map<String, Double> values = new LinkedHashMap<>();
    for (int sensor = first; sensor < first + SENSORS; sensor++) {
      double value = 10 * Math.sin(step / 7.0 + sensor % 2) + random.nextGaussian();
      if (sensor == first + 1 || random.nextInt(30) > 0) {
        values.put("s" + sensor, Math.round(100 * value) / 100.0);
      }
    }
    if (network.equals("vectors")) {
      return List.of(new Sent(network, now(), values, null));
    }
    List<Sent> singles = new ArrayList<>();
    values.forEach(
        (sensor, value) -> singles.add(new Sent(network, now(), Map.of(sensor, value), null)));
    if (network.equals("shuffled")) {
      Collections.shuffle(singles, random);
    }
    return singles;
  }

  /** Each changes the steps that follow it, so one that moved after a crash would show. */
  private String annotation() {
    String sensor = "s" + (step / STEPS_BETWEEN_NEW_SENSORS + 2);
    String network = NETWORKS.get(random.nextInt(NETWORKS.size()));
    Instant end = time(step + 25);
    Annotation annotation =
        switch (step / STEPS_BETWEEN_ANNOTATIONS % 6) {
          case 0 -> null;
          case 1 -> new Annotation(network, sensor, MAINTENANCE, null, end, null, null);
          case 2 -> new Annotation(null, sensor, MAINTENANCE, time(step + 18), end, null, null);
          case 3 -> new Annotation(network, sensor, MAINTENANCE, time(step - 9), end, null, null);
          case 4 -> new Annotation(network, sensor, ACCEPT, null, null, null, null);
          default -> new Annotation(network, "*", DISMISS, null, null, null, "step " + step);
        };
    return annotation == null
        ? "{\"sensor\":"
        : new String(AnnotationJson.write(annotation), UTF_8);
  }

  private void addFlaws(List<Sent> records) {
    Sent any = records.get(random.nextInt(records.size()));
    Map<String, Double> other = Map.of(any.values().keySet().iterator().next(), 3.21);
    switch (random.nextInt(12)) {
      case 0 -> records.add(any);
      case 1 -> records.add(new Sent(any.network(), any.time(), other, null));
      case 2 -> records.add(new Sent(any.network(), any.time(), Map.of(), null));
      default -> {}
    }
    if (step % 60 == 45) {
      records.add(new Sent(any.network(), now().plus(Duration.ofDays(400)), other, null));
    }
  }

  private void send(Sent reading) {
    String head =
        "{\"network\":\"%s\",\"time\":\"%s\"".formatted(reading.network(), reading.time());
    String json =
        reading.values().entrySet().stream()
            .map(value -> "\"" + value.getKey() + "\":" + value.getValue())
            .collect(Collectors.joining(",", head + ",\"values\":{", "}}"));
    Future<RecordMetadata> place =
        producer.send(
            new ProducerRecord<>(
                topic,
                NETWORKS.indexOf(reading.network()) % 2,
                reading.network(),
                reading.values().isEmpty() ? head : json));
    sent.add(new Sent(reading.network(), reading.time(), reading.values(), place));
  }

  private static Instant time(int step) {
    return START.plus(Duration.ofMinutes(step));
  }

  @Override
  public void close() {
    task.cancel(true);
    producer.close(Duration.ZERO);
  }
}
