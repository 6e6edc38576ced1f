package io.lrss.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.lrss.settings.Topic;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;

/** The plain members of an output message, for telling a person about it. */
record Headline(Map<String, String> members) {
  private static final JsonFactory JSON = new JsonFactory();

  /** Of a graph or a step, only what precedes the bulk is read. */
  static Headline of(Topic topic, byte[] json) {
    Map<String, String> members = new HashMap<>();
    try (JsonParser parser = JSON.createParser(json)) {
      parser.nextToken();
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        if (parser.nextToken().isScalarValue()) {
          members.put(parser.currentName(), parser.getText());
        } else if (topic == Topic.GRAPHS || topic == Topic.DENOISED) {
          break;
        }
        parser.skipChildren();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Headline(members);
  }

  String get(String name) {
    return members.getOrDefault(name, "");
  }

  /** Whether it is a whole message, or the first part of one. */
  boolean isFirstPart() {
    return members.getOrDefault("part", "1").equals("1");
  }

  /** An alert in one line. */
  String asAlert() {
    return "%s %s %s in %s: %s"
        .formatted(get("time"), get("kind"), get("status"), get("network"), get("summary"));
  }
}
