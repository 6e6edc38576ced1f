package io.lrss.flink;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.lrss.network.Origin;
import io.lrss.pipeline.Counts;
import io.lrss.pipeline.DirectPipeline;
import io.lrss.pipeline.OutputRecord;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The messages of a run, in order for each topic and network. */
final class Outputs {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Map<String, List<String>> messages = new TreeMap<>();
  private final List<JsonNode> status = new ArrayList<>();
  private Counts counts;
  private int markedAsHistory;

  /** What the pipeline without Kafka and Flink makes of these records. */
  static Outputs direct(Settings settings, List<byte[]> records) {
    return direct(settings, List.of(), records);
  }

  /** The same, with these records in the annotations topic. */
  static Outputs direct(Settings settings, List<byte[]> annotations, List<byte[]> records) {
    Outputs outputs = new Outputs();
    DirectPipeline pipeline =
        new DirectPipeline(settings, (topic, key, json) -> outputs.add(topic, json));
    for (int i = 0; i < annotations.size(); i++) {
      pipeline.annotate(
          annotations.get(i), new Origin(settings.kafka().topic(Topic.ANNOTATIONS), 0, i));
    }
    long offset = 0;
    for (byte[] record : records) {
      pipeline.accept(
          null, record, new Origin(settings.kafka().topic(Topic.READINGS), 0, offset++));
    }
    pipeline.finish();
    outputs.counts = pipeline.counts();
    return outputs;
  }

  static JsonNode parse(String json) {
    try {
      return JSON.readTree(json);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  void add(OutputRecord record) {
    markedAsHistory += record.history() ? 1 : 0;
    add(record.topic(), record.json());
  }

  int markedAsHistory() {
    return markedAsHistory;
  }

  void add(Topic topic, byte[] json) {
    String text = new String(json, UTF_8);
    if (topic == Topic.STATUS) {
      status.add(parse(text));
      return;
    }
    String place = topic + " " + parse(text).path("network").asText();
    messages.computeIfAbsent(place, key -> new ArrayList<>()).add(text);
  }

  /** The values of the status topic, which a direct run does not have. */
  List<JsonNode> status() {
    return status;
  }

  Map<String, List<String>> all() {
    return messages;
  }

  List<JsonNode> of(Topic topic, String network) {
    return messages.getOrDefault(topic + " " + network, List.of()).stream()
        .map(Outputs::parse)
        .toList();
  }

  int count(Topic topic) {
    return messages.entrySet().stream()
        .filter(entry -> entry.getKey().startsWith(topic + " "))
        .mapToInt(entry -> entry.getValue().size())
        .sum();
  }

  int size() {
    return messages.values().stream().mapToInt(List::size).sum();
  }

  /** A direct run's counts. */
  Counts counts() {
    return counts;
  }
}
