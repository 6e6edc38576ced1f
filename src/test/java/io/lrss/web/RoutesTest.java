package io.lrss.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lrss.settings.OperationException;
import io.lrss.settings.PageSettings;
import io.lrss.web.history.History;
import io.lrss.web.history.Retention;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RoutesTest {
  private final History history = new History(Retention.live(), network -> List.of());
  private final List<String> warnings = new ArrayList<>();
  private final Routes routes =
      new Routes(
          history,
          () -> new History.Feed("live", "broker:9092", "lrss.readings", "lrss", false, 0),
          new HostAllowList("127.0.0.1", List.of("Page.Example")),
          new Actions(PageSettings.Actions.NONE, sent -> {}),
          Map.of("/health", () -> Reply.text(503, "starting")));
  private final HttpListener listener = new HttpListener("127.0.0.1", 0, routes, warnings::add);

  @AfterAll
  void stop() {
    listener.close();
  }

  /** By hand, because the JDK's client will not set the Host header. */
  private String ask(String request, String host) throws IOException {
    try (Socket socket = new Socket("127.0.0.1", listener.address().getPort())) {
      String head = request + " HTTP/1.0\r\n" + (host.isEmpty() ? "" : "Host: " + host + "\r\n");
      socket.getOutputStream().write((head + "\r\n").getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  private String get(String path) throws IOException {
    return ask("GET " + path, "localhost");
  }

  @Test
  void sendsThePageUnderAPolicyThatAllowsOnlyItsOwnCode() throws IOException {
    String[] reply = get("/").split("\r\n\r\n", 2);

    assertThat(reply[0])
        .startsWith("HTTP/1.1 200")
        .containsIgnoringCase("content-security-policy: default-src 'none'; script-src 'sha256-")
        .contains("frame-ancestors 'none'", "nosniff")
        .doesNotContain("unsafe");
    assertThat(reply[1]).startsWith("<!doctype html>").doesNotContain("\nimport ", "\nexport ");
  }

  @Test
  void findsANetworkWhateverItsName() throws IOException {
    new Outputs("a/b & é+", 5, history::accept).steps(0, 2);
    String network = "?network=a%2Fb+%26+%C3%A9%2B";

    assertThat(get("/api/overview")).contains("\"state\":\"live\"", "a/b & \\u00E9+");
    assertThat(get("/api/network" + network)).contains("\"sensors\":5");
    assertThat(get("/api/graph" + network + "&time=0")).contains("[0,1,0.25]");
    assertThat(get("/api/readings" + network + "&sensor=s1&sensor=s3"))
        .contains("\"s1\"", "\"s3\"")
        .doesNotContain("\"s2\"");
    assertThat(get("/api/strip" + network)).contains("\"id\":\"s4\",\"runs\":[1,2]");
    assertThat(get("/api/excerpt" + network + "&alert=none")).endsWith("\r\n\r\nnull");
    assertThat(get("/api/incidents")).contains("\"incidents\":[]");
    assertThat(get("/api/network?network=other")).endsWith("\r\n\r\nnull");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"localhost:80", "127.0.0.1:9", "[::1]:80", "192.0.2.7", "PAGE.example.:8"})
  void answersToAddressesAndKnownNames(String host) throws IOException {
    assertThat(ask("GET /api/overview", host)).startsWith("HTTP/1.1 200");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "other.example", "localhost.other.example", "127.0.0.1.other.example"})
  void refusesOtherNamesOnEveryRoute(String host) throws IOException {
    for (String path : List.of("/", "/api/overview", "/health")) {
      assertThat(ask("GET " + path, host)).startsWith("HTTP/1.1 403").contains("--http-allow-host");
    }
  }

  @Test
  void takesNoPostButAnAction() throws IOException {
    assertThat(ask("POST /api/overview", "localhost")).startsWith("HTTP/1.1 405");
    assertThat(ask("HEAD /", "localhost")).startsWith("HTTP/1.1 200").endsWith("\r\n\r\n");
  }

  @Test
  void servesExtraRoutesAndNoFiles() throws IOException {
    assertThat(get("/health")).startsWith("HTTP/1.1 503").endsWith("starting");
    assertThat(get("/js/main.js")).startsWith("HTTP/1.1 404");
  }

  @Test
  void saysWhatIsWrongWithAQuery() throws IOException {
    assertThat(get("/api/network")).startsWith("HTTP/1.1 400").contains("Give one network");
    assertThat(get("/api/graph?network=a&time=x")).startsWith("HTTP/1.1 400").contains("a number");
  }

  @Test
  void warnsOnlyBeyondLoopback() throws IOException {
    assertThat(warnings).isEmpty();
    assertThat(HostAllowList.warning(InetAddress.getByAddress(new byte[4])).orElseThrow())
        .contains("0.0.0.0", "no login");
  }

  @Test
  void namesTheFlagWhenThePortIsTaken() {
    int taken = listener.address().getPort();

    assertThatThrownBy(() -> new HttpListener("127.0.0.1", taken, routes, warnings::add))
        .isInstanceOf(OperationException.class)
        .hasMessageContainingAll("port " + taken, "--http-port");
  }
}
