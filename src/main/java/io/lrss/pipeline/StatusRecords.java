package io.lrss.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lrss.format.output.ForeignMessageException;
import io.lrss.format.output.OutputMessage;
import io.lrss.settings.Topic;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The records of the status topic, in which the job tells lrss's other commands how things stand.
 * The topic is compacted, and the start of a key says what a record is.
 */
public final class StatusRecords {
  /** The time between two heartbeats of a job that is up to date. */
  public static final Duration HEARTBEAT_INTERVAL = Duration.ofMinutes(1);

  private static final String ANSWER = "annotation/";
  private static final String JOB = "job";

  /**
   * What one of the job's tasks made of an annotation.
   *
   * @param offset the annotation's
   * @param tasks how many tasks answer it
   * @param matched whether the task knows a sensor that it is about
   * @param refusal why it is no annotation, or empty
   */
  public record Answer(long offset, int task, int tasks, boolean matched, String refusal) {}

  private StatusRecords() {}

  /** An incident's latest message, as its own topic has it. The job repeats those that are open. */
  public static OutputRecord incident(Topic topic, String incident, byte[] message) {
    return record(topic.word() + "/" + incident, message);
  }

  /** The topic of the message in an {@link #incident} record. Empty for any other key. */
  public static Optional<Topic> incidentTopic(byte @Nullable [] key) {
    return Stream.of(Topic.ALERTS, Topic.FAULTS)
        .filter(topic -> startsWith(key, topic.word() + "/"))
        .findAny();
  }

  /** The record of an answer. */
  public static OutputRecord answer(Answer answer) {
    String key = ANSWER + answer.offset() + "/" + answer.task();
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("id", key)
            .put("offset", answer.offset())
            .put("task", answer.task())
            .put("tasks", answer.tasks())
            .put("matched", answer.matched())
            .put("refusal", answer.refusal());
    return record(key, json.toString().getBytes(UTF_8));
  }

  /** The answer in a record, if it is one. */
  public static Optional<Answer> readAnswer(byte @Nullable [] key, byte[] value) {
    return read(key, ANSWER, value)
        .map(
            json ->
                new Answer(
                    (long) json.number("offset", -1),
                    (int) json.number("task", 0),
                    (int) json.number("tasks", 1),
                    json.isTrue("matched"),
                    json.text("refusal")));
  }

  /** Says that the job runs, and how long it may take to answer. */
  public static OutputRecord heartbeat(Duration checkpointInterval) {
    String json = "{\"id\":\"job\",\"checkpointMillis\":" + checkpointInterval.toMillis() + "}";
    return record(JOB, json.getBytes(UTF_8));
  }

  /** The job's checkpoint interval, if the record is a {@link #heartbeat}. */
  public static Optional<Duration> readHeartbeat(byte @Nullable [] key, byte[] value) {
    return read(key, JOB, value)
        .map(json -> Duration.ofMillis((long) json.number("checkpointMillis", 0)));
  }

  private static Optional<OutputMessage> read(byte @Nullable [] key, String prefix, byte[] value) {
    try {
      return startsWith(key, prefix) ? Optional.of(OutputMessage.parse(value)) : Optional.empty();
    } catch (ForeignMessageException e) {
      return Optional.empty();
    }
  }

  private static OutputRecord record(String key, byte[] value) {
    return new OutputRecord(Topic.STATUS, key.getBytes(UTF_8), value);
  }

  private static boolean startsWith(byte @Nullable [] key, String prefix) {
    return key != null && new String(key, UTF_8).startsWith(prefix);
  }
}
