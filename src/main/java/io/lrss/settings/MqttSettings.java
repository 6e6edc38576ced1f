package io.lrss.settings;

import io.lrss.format.Authority;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Which MQTT broker to copy from, what to subscribe to, and how to log in. */
public final class MqttSettings {
  static final Declarations KEYS = new Declarations(Group.MQTT);

  private static final List<String> TLS_SCHEMES = List.of("mqtts", "ssl", "tls");
  private static final Pattern FILTER =
      Pattern.compile("(?:(?:\\+|[^/+#\\x00]*+)/)*+(?:[+#]|[^/+#\\x00]*+)");

  /** The standard's prefix, and EMQX's for a subscription without a group. */
  private static final Pattern SHARING = Pattern.compile("^(?:\\$share/[^/+#]+|\\$queue)/(?=.)");

  private static final Setting<Optional<URI>> URL =
      KEYS.add(
          "mqtt",
          "URL",
          "",
          ValueParsers.unless("", ValueParsers.url("mqtt", "mqtts", "tcp", "ssl", "tls")),
          "The MQTT broker to copy messages from: mqtt://HOST:PORT, or mqtts:// for TLS.");
  private static final Setting<List<String>> TOPICS =
      KEYS.add(
          "mqtt-topic",
          "FILTER,...",
          "#",
          MqttSettings::filters,
          "The topics to subscribe to, with + for one level and # for the rest.");
  private static final Setting<Optional<String>> USER =
      text("mqtt-user", "NAME", "The user to log in as.");
  private static final Setting<Optional<String>> PASSWORD =
      text(
          "mqtt-password",
          "TEXT",
          "The user's password. Others can see a flag, so prefer the variable or a file.");
  private static final Setting<Optional<String>> PASSWORD_FILE =
      file("mqtt-password-file", "A file that holds the password.");
  private static final Setting<Optional<String>> CA =
      file("mqtt-ca", "The PEM certificates to trust, in place of Java's own list.");
  private static final Setting<Optional<String>> CERTIFICATE =
      file("mqtt-cert", "The client's PEM certificate, for a broker that asks for one.");
  private static final Setting<Optional<String>> KEY =
      file("mqtt-key", "That certificate's private key, as unencrypted PKCS #8 PEM.");
  private static final Setting<Optional<String>> CLIENT_ID =
      text(
          "mqtt-client-id",
          "NAME",
          "The name of the broker's stored session. Without it, one is made from the readings topic and the filters.");

  private final URI url;
  private final Authority authority;
  private final Lookup values;

  private MqttSettings(URI url, Lookup values) {
    this.url = url;
    authority = Authority.of(url).orElseThrow();
    this.values = values;
    ValueParsers.require(
        user().isPresent() || password().isEmpty(), "an MQTT password needs --mqtt-user");
    ValueParsers.require(
        certificate().isPresent() == key().isPresent(), "--mqtt-cert and --mqtt-key go together");
    ValueParsers.require(
        usesTls() || (trusted().isEmpty() && key().isEmpty()),
        "--mqtt-ca and --mqtt-cert need an address that starts with mqtts://");
    ValueParsers.require(
        url.getPath().length() <= 1, "--mqtt takes no path; name the topics with --mqtt-topic");
  }

  static Optional<MqttSettings> read(Lookup values) {
    return values.get(URL).map(url -> new MqttSettings(url, values));
  }

  private static Setting<Optional<String>> text(String name, String label, String help) {
    return KEYS.add(name, label, "", ValueParsers.unless("", text -> text), help);
  }

  private static Setting<Optional<String>> file(String name, String help) {
    return KEYS.add(
        name, "FILE", "", ValueParsers.unless("", String::strip), TextFiles::inline, help);
  }

  private static List<String> filters(String text) {
    List<String> filters = ValueParsers.words(text);
    ValueParsers.require(
        !filters.isEmpty()
            && filters.stream().allMatch(f -> !f.isEmpty() && FILTER.matcher(f).matches()),
        "must be topic filters such as sensors/+/temperature or sensors/#");
    ValueParsers.require(
        filters.stream().noneMatch(f -> f.startsWith("$share/") && !isShared(f)),
        "must write a shared subscription as $share/GROUP/FILTER");
    return filters;
  }

  /** Whether the broker deals this filter's messages out among a group of clients. */
  public static boolean isShared(String filter) {
    return SHARING.matcher(filter).lookingAt();
  }

  public String host() {
    return authority.host().replaceAll("[\\[\\]]", "");
  }

  public int port() {
    return authority.port() >= 0 ? authority.port() : usesTls() ? 8883 : 1883;
  }

  public boolean usesTls() {
    return TLS_SCHEMES.contains(url.getScheme());
  }

  public List<String> filters() {
    return values.get(TOPICS);
  }

  /** What the messages' topics match: the filters, less the prefix of a shared subscription. */
  public List<String> unsharedFilters() {
    return filters().stream().map(filter -> SHARING.matcher(filter).replaceFirst("")).toList();
  }

  public Optional<String> user() {
    return values.get(USER).or(() -> userInfo(0));
  }

  public Optional<String> password() {
    return values.get(PASSWORD).or(() -> values.get(PASSWORD_FILE)).or(() -> userInfo(1));
  }

  private Optional<String> userInfo(int part) {
    return Stream.ofNullable(authority.userInfo())
        .flatMap(info -> Stream.of(info.split(":", 2)))
        .skip(part)
        .findFirst();
  }

  /** The certificates to trust, as PEM. */
  public Optional<String> trusted() {
    return values.get(CA);
  }

  /** The client's certificate, as PEM. */
  public Optional<String> certificate() {
    return values.get(CERTIFICATE);
  }

  /** The client's private key, as PEM. */
  public Optional<String> key() {
    return values.get(KEY);
  }

  public Optional<String> clientId() {
    return values.get(CLIENT_ID);
  }

  /** The broker's address, without a login. */
  @Override
  public String toString() {
    return (usesTls() ? "mqtts://" : "mqtt://") + authority.host() + ":" + port();
  }
}
