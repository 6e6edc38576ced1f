package io.lrss.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import io.lrss.format.InputException;
import io.lrss.web.history.History;
import io.lrss.web.history.PageJson;
import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers requests. Only {@link Actions} change anything. */
final class Routes implements HttpHandler {
  private static final Logger LOG = LoggerFactory.getLogger(Routes.class);
  private static final String ACTIONS = "/api/actions";

  private final History history;
  private final Supplier<History.Feed> feed;
  private final HostAllowList access;
  private final Actions actions;
  private final Map<String, Supplier<Reply>> extra;
  private final Reply page;
  private final String policy;

  Routes(
      History history,
      Supplier<History.Feed> feed,
      HostAllowList access,
      Actions actions,
      Map<String, Supplier<Reply>> extra) {
    this.history = history;
    this.feed = feed;
    this.access = access;
    this.actions = actions;
    this.extra = Map.copyOf(extra);
    Document document = Document.assemble(true);
    byte[] html = (document.start() + document.end()).getBytes(UTF_8);
    page = new Reply(200, "text/html; charset=utf-8", html);
    policy = document.policy() + "; frame-ancestors 'none'";
  }

  @Override
  public void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      Reply reply = reply(exchange);
      Headers headers = exchange.getResponseHeaders();
      headers.set("Content-Type", reply.contentType());
      headers.set("Content-Security-Policy", policy);
      headers.set("Cross-Origin-Resource-Policy", "same-origin");
      headers.set("X-Content-Type-Options", "nosniff");
      headers.set("Referrer-Policy", "no-referrer");
      headers.set("Cache-Control", "no-store");
      boolean empty = exchange.getRequestMethod().equals("HEAD") || reply.body().length == 0;
      exchange.sendResponseHeaders(reply.status(), empty ? -1 : reply.body().length);
      if (!empty) {
        exchange.getResponseBody().write(reply.body());
      }
    }
  }

  private Reply reply(HttpExchange exchange) throws IOException {
    if (!access.allows(
        Objects.requireNonNullElse(exchange.getRequestHeaders().get("Host"), List.of()))) {
      return Reply.text(
          403, "lrss does not answer to this host name. Allow it with --http-allow-host NAME.\n");
    }
    boolean acts = exchange.getRequestURI().getRawPath().equals(ACTIONS);
    List<String> methods = acts ? List.of("GET", "HEAD", "POST") : List.of("GET", "HEAD");
    if (!methods.contains(exchange.getRequestMethod())) {
      exchange.getResponseHeaders().set("Allow", String.join(", ", methods));
      return Reply.text(405, "That method is not allowed here.\n");
    }
    try {
      return exchange.getRequestMethod().equals("POST") ? actions.post(exchange) : route(exchange);
    } catch (InputException e) {
      return Reply.text(400, e.getMessage() + "\n");
    } catch (RuntimeException e) {
      LOG.warn("cannot answer {}", exchange.getRequestURI().getRawPath(), e);
      return Reply.text(500, "lrss could not answer; its log has the cause.\n");
    }
  }

  private Reply route(HttpExchange exchange) {
    URI uri = exchange.getRequestURI();
    return switch (uri.getRawPath()) {
      case "/" -> page;
      case "/api/overview" -> json(history.overview(feed.get()));
      case ACTIONS ->
          json(
              actions
                  .refusal(exchange.getRemoteAddress().getAddress(), exchange.getRequestHeaders())
                  .orElse(""));
      case "/api/network" -> {
        history.markViewed(one(uri, "network"));
        yield json(history.network(one(uri, "network")));
      }
      case "/api/graph" -> json(history.graph(one(uri, "network"), time(uri)));
      case "/api/readings" ->
          json(history.readings(one(uri, "network"), Set.copyOf(all(uri, "sensor"))));
      case "/api/incidents" -> json(history.incidents());
      case "/api/strip" -> json(history.strip(one(uri, "network"), feed.get().now()));
      case "/api/excerpt" -> json(history.excerpt(one(uri, "network"), one(uri, "alert")));
      default ->
          extra.getOrDefault(uri.getRawPath(), () -> Reply.text(404, "No such page.\n")).get();
    };
  }

  private static Reply json(@Nullable Object answer) {
    return new Reply(200, "application/json", PageJson.write(answer).getBytes(UTF_8));
  }

  private static double time(URI uri) {
    try {
      return Double.parseDouble(one(uri, "time"));
    } catch (NumberFormatException e) {
      throw new InputException("time must be a number.");
    }
  }

  private static String one(URI uri, String parameter) {
    List<String> values = all(uri, parameter);
    if (values.size() != 1) {
      throw new InputException("Give one " + parameter + ".");
    }
    return values.get(0);
  }

  private static List<String> all(URI uri, String parameter) {
    List<String> values = new ArrayList<>();
    for (String pair : Objects.requireNonNullElse(uri.getRawQuery(), "").split("&", -1)) {
      if (pair.startsWith(parameter + "=")) {
        values.add(URLDecoder.decode(pair.substring(parameter.length() + 1), UTF_8));
      }
    }
    return values;
  }
}
