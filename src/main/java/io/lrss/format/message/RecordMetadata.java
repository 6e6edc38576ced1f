package io.lrss.format.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lrss.format.BadMessageException;
import io.lrss.format.Excerpt;
import io.lrss.format.Stamp;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.Instant;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What Kafka carries beside a record's value. */
public final class RecordMetadata {
  /** The header in which the bridge puts a message's MQTT topic. */
  public static final String MQTT_TOPIC = "mqtt.topic";

  private static final Pattern LEVEL = Pattern.compile("@(key|topic)(?::([1-9]\\d{0,3}))?");

  private final byte @Nullable [] key;
  private final Function<String, byte @Nullable []> headers;
  private final long timestamp;

  RecordMetadata(
      byte @Nullable [] key, Function<String, byte @Nullable []> headers, long timestamp) {
    this.key = key;
    this.headers = headers;
    this.timestamp = timestamp;
  }

  @Nullable String key() {
    return name(key, "the record's key");
  }

  @Nullable String header(String name) {
    return name(headers.apply(name), "the header " + name);
  }

  byte @Nullable [] headerBytes(String name) {
    return headers.apply(name);
  }

  @Nullable String mqttTopic() {
    return header(MQTT_TOPIC);
  }

  /** What names the sender of a message that does not: its topic, or a key that is plain text. */
  @Nullable String sender() {
    String name = mqttTopic();
    if (name == null) {
      name = header("tb_msg_md_deviceName");
    } else if (name.startsWith("spBv1.0/")) {
      // A Sparkplug node announces its metrics on another topic than it sends them on.
      name = name.replaceFirst("/([ND])BIRTH/", "/$1DATA/");
    }
    return name == null && hasPlainKey() ? key() : name;
  }

  /** What a flag calls the place of the {@link #sender}. */
  String senderPath() {
    return mqttTopic() != null
        ? "@topic"
        : header("tb_msg_md_deviceName") != null ? "tb_msg_md_deviceName" : "@key";
  }

  /** The same, less a key that is encoded as the value is. */
  RecordMetadata withoutBinaryKey() {
    return hasPlainKey() ? this : new RecordMetadata(null, headers, timestamp);
  }

  private boolean hasPlainKey() {
    if (key == null) {
      return false;
    }
    String text = new String(key, UTF_8);
    return !text.startsWith("{")
        && !text.startsWith("Struct{")
        && text.chars().noneMatch(c -> c < ' ' || c == '\uFFFD');
  }

  /** The key, the topic, a level of either ({@code @topic:2}), or a header that a flag names. */
  String require(String tag, String flag) {
    Matcher special = LEVEL.matcher(tag);
    String value =
        !special.matches() ? header(tag) : special.group(1).equals("key") ? key() : mqttTopic();
    if (value != null && special.matches() && special.group(2) != null) {
      value =
          Stream.of(value.split("/", -1))
              .skip(Integer.parseInt(special.group(2)) - 1L)
              .findFirst()
              .orElse(null);
    }
    if (value == null) {
      throw BadMessageException.invalid(
          "the message has no " + Excerpt.of(tag) + ", which " + flag + " names");
    }
    return value;
  }

  /** The time of arrival, which stands in where a message has none. */
  Stamp arrival() {
    Instant time = Instant.ofEpochMilli(timestamp);
    if (timestamp < 0 || !Stamp.isInRange(time)) {
      throw BadMessageException.invalid(
          "the message has no \"time\" or other absolute time, and no Kafka timestamp to use");
    }
    return Stamp.of(time);
  }

  private static @Nullable String name(byte @Nullable [] bytes, String what) {
    if (bytes == null || bytes.length == 0) {
      return null;
    }
    if (bytes[0] == 0) {
      throw BadMessageException.invalid(
          what + " is binary (a leading zero byte marks Confluent framing), so it names nothing");
    }
    return text(bytes, what);
  }

  /** A record's value as text, less any byte-order mark. */
  static String body(byte[] value) {
    String text = text(value, "the message");
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  /** Strict UTF-8: two names that differ only in damaged bytes must not become one. */
  private static String text(byte[] bytes, String what) {
    String text = new String(bytes, UTF_8);
    try {
      // The strict decoder is slower, and is needed only where bytes may have been replaced.
      return text.indexOf('\uFFFD') < 0
          ? text
          : UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      throw BadMessageException.malformed(what + " is not UTF-8 text");
    }
  }
}
