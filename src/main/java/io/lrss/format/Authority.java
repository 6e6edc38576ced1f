package io.lrss.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URLDecoder;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The login, host and port of a URL. {@link URI} gives none of them if the host has an underscore,
 * as the names of containers often do.
 *
 * @param userInfo decoded; it may hold a password, so never print it
 * @param port -1 if none is given
 */
public record Authority(@Nullable String userInfo, String host, int port) {
  private static final Pattern PARTS =
      Pattern.compile("(?:([^@]*)@)?([\\w.-]+|\\[[^\\]]+\\])(?::(\\d{1,5})?)?");

  /** Nothing if the URL names no host. */
  public static Optional<Authority> of(URI url) {
    Matcher parts = PARTS.matcher(url.getRawAuthority() == null ? "" : url.getRawAuthority());
    if (!parts.matches()) {
      return Optional.empty();
    }
    String login = parts.group(1);
    return Optional.of(
        new Authority(
            // Only in a form does a plus stand for a space.
            login == null ? null : URLDecoder.decode(login.replace("+", "%2B"), UTF_8),
            parts.group(2),
            parts.group(3) == null ? -1 : Integer.parseInt(parts.group(3))));
  }
}
