package io.lrss.format.message;

import com.fasterxml.jackson.databind.JsonNode;

/** Is told what a decoder assumes about a feed. */
public interface DecodeListener {
  /** Something that the operator should know. It is said once. */
  void note(String text);

  /** A message that is not in the shape of lrss itself is about to be searched. */
  default void parsed(JsonNode message) {}

  /** Something was found by its name, at a path that this flag would take. For each message. */
  default void found(String flag, String path) {}

  /** A note has named flags that would read the feed better. */
  default void suggested(String flags) {}

  /** A number was not taken for a reading. For each message. */
  default void leftOut(String field) {}
}
