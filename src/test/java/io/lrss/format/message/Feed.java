package io.lrss.format.message;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.network.Origin;
import io.lrss.network.Reading;
import io.lrss.network.Rejection;
import io.lrss.network.assembly.NetworkNames;
import io.lrss.settings.Settings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Sends test records to a decoder. Single quotes in a message stand for double ones. */
final class Feed {
  static final Origin ORIGIN = new Origin("lrss.readings", 2, 17);

  /** 2026-03-01T12:00:00Z. */
  private static final long ARRIVAL = 1_772_366_400_000L;

  private final Map<String, byte[]> headers = new HashMap<>();
  private final NetworkNames quantities = new NetworkNames();
  final List<String> notes = new ArrayList<>();
  private Settings settings;
  private byte[] key;

  Feed(String format) {
    settings = Settings.DEFAULTS.with("format", format);
  }

  Feed with(String setting, String value) {
    settings = settings.with(setting, value);
    return this;
  }

  Feed key(String text) {
    key = text.getBytes(UTF_8);
    return this;
  }

  Feed header(String name, String text) {
    headers.put(name, text.getBytes(UTF_8));
    return this;
  }

  Feed topic(String name) {
    return header(RecordMetadata.MQTT_TOPIC, name);
  }

  ReadingDecoder decoder() {
    return new ReadingDecoder(settings.messages(), notes::add);
  }

  private static byte[] bytes(String message) {
    return message.replace('\'', '"').getBytes(UTF_8);
  }

  Decoded decode(String message) {
    return decode(bytes(message));
  }

  Decoded decode(byte[] value) {
    return decoder().decode(key, value, headers::get, ARRIVAL, ORIGIN);
  }

  /** Each value as "network time sensor=value". */
  List<String> values(String message) {
    return values(bytes(message));
  }

  List<String> values(byte[] message) {
    Decoded decoded = decode(message);
    assertThat(decoded.rejection()).isNull();
    List<String> values = new ArrayList<>();
    for (Reading sent : decoded.readings()) {
      Reading r = quantities.resolve(sent);
      for (int i = 0; i < r.values().length; i++) {
        values.add(r.network() + " " + r.time() + " " + r.sensors().get(i) + "=" + r.values()[i]);
      }
    }
    return values;
  }

  /** Each value as "sensor=value". */
  List<String> named(String message) {
    return named(bytes(message));
  }

  List<String> named(byte[] message) {
    return values(message).stream().map(value -> value.split(" ", 3)[2]).toList();
  }

  /** The rejection as "reason: detail". */
  String rejection(String message) {
    return rejection(bytes(message));
  }

  String rejection(byte[] message) {
    Decoded decoded = decode(message);
    Rejection rejection = decoded.rejection();
    assertThat(decoded.readings()).isEmpty();
    assertThat(rejection.origin()).isEqualTo(ORIGIN);
    return rejection.reason().code() + ": " + rejection.detail();
  }
}
