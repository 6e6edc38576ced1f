package io.lrss.format.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Base64;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The look-ups of Confluent's Schema Registry API, behind a login. It is no real registry. */
public final class MockRegistry implements AutoCloseable {
  public static final String PASSWORD = "open-sesame";

  private final Map<String, Map<String, ?>> replies = new ConcurrentHashMap<>();

  private final HttpServer server;
  private volatile int failure;
  private volatile boolean strict;

  public MockRegistry() throws IOException {
    server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.createContext("/", this::answer);
    server.start();
  }

  public String url() {
    return "http://ann:" + PASSWORD + "@127.0.0.1:" + server.getAddress().getPort() + "/api/";
  }

  public void register(int id, Object schema) {
    reply("schemas/ids/" + id, Map.of("schema", schema.toString()));
  }

  /** A reply to a path with this very query comes before one to the path alone. */
  public void reply(String path, Map<String, ?> body) {
    replies.put("/api/" + path, body);
  }

  /** Answers every request with this status and a proxy's page, or with 0 as usual again. */
  public void failWith(int status) {
    failure = status;
  }

  /** Finds no schema under a subject that does not have it, where Confluent's looks further. */
  public void beStrict() {
    strict = true;
  }

  private void answer(HttpExchange exchange) throws IOException {
    String login =
        "Basic " + Base64.getEncoder().encodeToString(("ann:" + PASSWORD).getBytes(UTF_8));
    int failed =
        login.equals(exchange.getRequestHeaders().getFirst("Authorization")) ? failure : 401;
    URI uri = exchange.getRequestURI();
    Map<String, ?> reply = replies.get(uri.getPath() + "?" + uri.getQuery());
    if (reply == null && (uri.getQuery() == null || !strict)) {
      reply = replies.get(uri.getPath());
    }
    byte[] body =
        failed > 0
            ? "<html>".getBytes(UTF_8)
            : new ObjectMapper()
                .writeValueAsBytes(reply == null ? Map.of("error_code", 40403) : reply);
    try (exchange) {
      exchange.sendResponseHeaders(failed > 0 ? failed : reply == null ? 404 : 200, body.length);
      exchange.getResponseBody().write(body);
    }
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
