package io.lrss.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import io.lrss.format.BadMessageException;
import io.lrss.format.message.AnnotationJson;
import io.lrss.network.Annotation;
import io.lrss.network.Limits;
import io.lrss.settings.OperationException;
import io.lrss.settings.PageSettings;
import java.io.IOException;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Sends the annotations that a person makes on the page, and refuses those of anyone else. */
final class Actions {
  private static final JsonMapper MAPPER = new JsonMapper();
  private static final Pattern LOOPBACK =
      Pattern.compile("(https?://)?(localhost\\.?|127\\.\\d+\\.\\d+\\.\\d+|\\[::1])(:\\d+)?");

  private final PageSettings.Actions allowed;
  private final Consumer<List<Annotation>> sender;

  Actions(PageSettings.Actions allowed, Consumer<List<Annotation>> sender) {
    this.allowed = allowed;
    this.sender = sender;
  }

  /** Why this visitor may not act, if that is so. */
  Optional<String> refusal(InetAddress peer, Headers headers) {
    if (allowed == PageSettings.Actions.NONE) {
      return Optional.of("This page is read-only, as --http-actions is none.");
    }
    if (allowed == PageSettings.Actions.LOOPBACK && !isLocal(peer, headers)) {
      return Optional.of(
          "The page has no login, so it acts only for a browser on its own machine."
              + " Use lrss annotate, or allow more with --http-actions any.");
    }
    return Optional.empty();
  }

  /** A proxy on this machine connects from loopback too, but on behalf of anyone. */
  private static boolean isLocal(InetAddress peer, Headers headers) {
    return peer.isLoopbackAddress()
        && Stream.of("Forwarded", "X-Forwarded-For", "X-Real-IP").noneMatch(headers::containsKey)
        && Stream.of("Host", "Origin")
            .filter(headers::containsKey)
            .allMatch(name -> LOOPBACK.matcher(header(headers, name)).matches());
  }

  /**
   * Another site can make a visitor's browser post a form, but not JSON: for that the browser asks
   * first, and gets no leave. Browsers also say where a request comes from, which is checked too.
   */
  private static boolean isFromThePage(Headers headers) {
    String site = header(headers, "Sec-Fetch-Site");
    String origin = header(headers, "Origin").replaceFirst("^https?://", "");
    return header(headers, "Content-Type").matches("application/json\\s*(;.*)?")
        && (site.isEmpty()
            ? origin.isEmpty() || origin.equals(header(headers, "Host"))
            : site.equals("same-origin"));
  }

  private static String header(Headers headers, String name) {
    return Objects.requireNonNullElse(headers.getFirst(name), "").toLowerCase(Locale.ROOT);
  }

  /** Takes an array of annotations, and sends all of them or none. */
  Reply post(HttpExchange exchange) throws IOException {
    Headers headers = exchange.getRequestHeaders();
    Optional<String> refusal = refusal(exchange.getRemoteAddress().getAddress(), headers);
    if (refusal.isPresent() || !isFromThePage(headers)) {
      return Reply.text(403, refusal.orElse("Only lrss's own page may act.") + "\n");
    }
    byte[] body = exchange.getRequestBody().readNBytes(Limits.MESSAGE_BYTES + 1);
    if (body.length > Limits.MESSAGE_BYTES) {
      return Reply.text(413, "That is too much at once. Use lrss annotate with a pattern.\n");
    }
    try {
      sender.accept(read(body));
      return Reply.text(200, "Sent.\n");
    } catch (BadMessageException e) {
      return Reply.text(400, e.detail() + "\n");
    } catch (OperationException e) {
      return Reply.text(502, e.getMessage() + "\n");
    }
  }

  private static List<Annotation> read(byte[] body) {
    try {
      JsonNode array = MAPPER.readTree(body);
      if (!array.isArray() || array.isEmpty()) {
        throw BadMessageException.malformed("send an array of annotations");
      }
      List<Annotation> annotations = new ArrayList<>();
      for (JsonNode one : array) {
        annotations.add(AnnotationJson.read(MAPPER.writeValueAsBytes(one)));
      }
      return annotations;
    } catch (IOException e) {
      throw BadMessageException.malformed("the request is not JSON");
    }
  }
}
