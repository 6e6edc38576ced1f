package io.lrss.export;

import io.lrss.format.InputException;
import io.lrss.format.output.ForeignMessageException;
import io.lrss.format.output.Lines;
import io.lrss.format.output.OutputMessage;
import io.lrss.kafka.Topics;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Takes the job's output messages, each network's in the order of writing. */
public interface OutputReceiver {
  /** The topics that it needs. */
  List<Topic> topics();

  /**
   * Takes a message.
   *
   * @throws ForeignMessageException if lrss did not write it
   */
  void accept(Topic topic, byte[] message) throws IOException;

  /** Those of some topics that this account is not known to be refused. Steps are a must. */
  static List<Topic> readable(KafkaSettings kafka, List<Topic> topics, Consumer<String> log) {
    List<Topic> readable = new ArrayList<>();
    for (Topic topic : topics) {
      if (topic == Topic.DENOISED || !Topics.deniesReading(kafka, topic)) {
        readable.add(topic);
      } else {
        log.accept("going on without " + kafka.topic(topic) + ", which this account may not read");
      }
    }
    return readable;
  }

  /** The file that a replay writes for a topic. */
  static Path file(Path folder, Topic topic) {
    return folder.resolve(topic.word() + ".jsonl");
  }

  /**
   * Whether a record of a topic of incidents is one. The status topic has other records too, and is
   * read for the incidents that have been open for longer than their own topic keeps them.
   */
  static boolean isIncident(Topic topic, byte[] message) {
    return topic != Topic.STATUS || OutputMessage.parseHeader(message).has("incident");
  }

  /** Takes a replay's files. Those of the first release have no faults. */
  default void read(Path folder) throws IOException {
    for (Topic topic : topics()) {
      Path file = file(folder, topic);
      if (!Files.exists(file) && topic != Topic.DENOISED && topic != Topic.ALERTS) {
        continue;
      }
      long[] number = {0};
      try {
        Lines.read(
            file,
            line -> {
              number[0]++;
              // An editor may have added a line, or a carriage return to each.
              if (line.length > 1) {
                accept(topic, line);
              }
            });
      } catch (ForeignMessageException e) {
        throw new InputException(
            "%s, line %d is not as lrss wrote it: %s".formatted(file, number[0], e.getMessage()));
      }
    }
  }
}
