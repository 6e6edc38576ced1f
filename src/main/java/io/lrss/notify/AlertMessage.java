package io.lrss.notify;

import io.lrss.format.output.ForeignMessageException;
import io.lrss.format.output.OutputMessage;
import java.util.List;
import java.util.Optional;

/** An alert or a fault: its bytes, what they say, and where they were found. */
record AlertMessage(byte[] bytes, OutputMessage message, Source source) {
  enum Source {
    /** Its own topic, from a job that is live. */
    LIVE,
    /** Its own topic, from a job that is learning from history. */
    HISTORY,
    /** The status topic, where the job repeats it. */
    STATUS
  }

  private static final List<String> REQUIRED = List.of("id", "incident", "network", "kind");

  /** Empty if the bytes are not an alert. */
  static Optional<AlertMessage> parse(byte[] bytes, Source source) {
    try {
      AlertMessage alert = new AlertMessage(bytes, OutputMessage.parse(bytes), source);
      boolean complete =
          REQUIRED.stream().noneMatch(field -> alert.text(field).isEmpty())
              && (alert.isFiring() || alert.text("status").equals("resolved"));
      return complete ? Optional.of(alert) : Optional.empty();
    } catch (ForeignMessageException e) {
      return Optional.empty();
    }
  }

  /** A field as text, empty where it is absent. */
  String text(String field) {
    return message.text(field);
  }

  String id() {
    return text("id");
  }

  String incident() {
    return text("incident");
  }

  boolean isFiring() {
    return text("status").equals("firing");
  }
}
