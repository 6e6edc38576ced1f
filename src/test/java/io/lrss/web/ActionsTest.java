package io.lrss.web;

import static io.lrss.settings.PageSettings.Actions.ANY;
import static io.lrss.settings.PageSettings.Actions.LOOPBACK;
import static io.lrss.settings.PageSettings.Actions.NONE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.Headers;
import io.lrss.network.Annotation;
import io.lrss.settings.PageSettings;
import io.lrss.web.history.History;
import io.lrss.web.history.Retention;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Who may act through the page. */
class ActionsTest {
  private static final String ACCEPT =
      "{\"network\":\"coast\",\"sensor\":\"a\",\"action\":\"accept\"}";
  private static final String JSON = "Content-Type: application/json";
  private static final String LOCAL = "Host: localhost:8080|" + JSON;

  private static LivePage page(PageSettings.Actions allowed) {
    return new LivePage(new History(Retention.live(), network -> List.of()), allowed);
  }

  /** By hand, because the JDK's client will not set the Host header. */
  private static String post(LivePage page, String headers, String body) throws IOException {
    try (Socket socket = new Socket("127.0.0.1", page.address().getPort())) {
      String request =
          "POST /api/actions HTTP/1.0\r\n%s\r\nContent-Length: %d\r\n\r\n%s"
              .formatted(headers.replace("|", "\r\n"), body.getBytes(UTF_8).length, body);
      socket.getOutputStream().write(request.getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  private static String accept(LivePage page, String headers) throws IOException {
    return post(page, headers, "[" + ACCEPT + "]");
  }

  @Test
  void sendsWhatItsOwnPagePosts() throws IOException {
    try (LivePage page = page(LOOPBACK)) {
      assertThat(accept(page, LOCAL + "|Origin: http://localhost:8080")).startsWith("HTTP/1.1 200");

      assertThat(page.sent)
          .containsExactly(
              new Annotation("coast", "a", Annotation.Action.ACCEPT, null, null, null, null));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Host: localhost:8080|Content-Type: text/plain",
        "Host: localhost:8080|Content-Type: text/plain; x=application/json",
        "Host: localhost:8080",
        "Host: other.example|" + JSON,
        LOCAL + "|Origin: https://other.example",
        LOCAL + "|Origin: http://localhost:9999",
        LOCAL + "|Origin: null",
        LOCAL + "|Sec-Fetch-Site: same-site"
      })
  void refusesAnotherSiteEvenWhenAnyoneMayAct(String headers) throws IOException {
    try (LivePage page = page(ANY)) {
      assertThat(accept(page, headers)).startsWith("HTTP/1.1 403");
      assertThat(page.sent).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Host: page.example|Origin: https://page.example|" + JSON,
        LOCAL + "|X-Forwarded-For: 192.0.2.7",
        LOCAL + "|Origin: https://page.example|Sec-Fetch-Site: same-origin"
      })
  void actsThroughAProxyOnlyWithTheFlag(String headers) throws IOException {
    try (LivePage strict = page(LOOPBACK);
        LivePage open = page(ANY)) {
      assertThat(accept(strict, headers)).startsWith("HTTP/1.1 403").contains("--http-actions any");
      assertThat(strict.sent).isEmpty();
      assertThat(accept(open, headers)).startsWith("HTTP/1.1 200");
    }
  }

  @Test
  void refusesAPeerBeyondLoopbackWhateverItsHeaders() throws IOException {
    InetAddress peer = InetAddress.getByAddress(new byte[] {(byte) 192, 0, 2, 7});
    Headers headers = new Headers();
    headers.set("Host", "localhost");

    assertThat(new Actions(LOOPBACK, sent -> {}).refusal(peer, headers)).isPresent();
    assertThat(new Actions(ANY, sent -> {}).refusal(peer, headers)).isEmpty();
    assertThat(new Actions(NONE, sent -> {}).refusal(InetAddress.getLoopbackAddress(), headers))
        .isPresent();
  }

  @Test
  void sendsNothingIfOneAnnotationIsBad() throws IOException {
    try (LivePage page = page(LOOPBACK)) {
      String body = "[" + ACCEPT + "," + ACCEPT.replace("accept", "rename") + "]";

      assertThat(post(page, LOCAL, body)).startsWith("HTTP/1.1 400").contains("needs the new id");
      assertThat(post(page, LOCAL, "[{")).startsWith("HTTP/1.1 400").contains("not JSON");
      assertThat(post(page, LOCAL, "")).startsWith("HTTP/1.1 400").contains("an array");
      assertThat(page.sent).isEmpty();
    }
  }
}
