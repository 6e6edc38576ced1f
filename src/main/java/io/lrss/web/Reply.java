package io.lrss.web;

import static java.nio.charset.StandardCharsets.UTF_8;

/** What a route answers. */
public record Reply(int status, String contentType, byte[] body) {
  /** A reply in plain text. */
  public static Reply text(int status, String text) {
    return new Reply(status, "text/plain; charset=utf-8", text.getBytes(UTF_8));
  }
}
