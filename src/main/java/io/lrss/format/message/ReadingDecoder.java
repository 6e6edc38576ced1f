package io.lrss.format.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lrss.format.BadMessageException;
import io.lrss.format.Values;
import io.lrss.format.avro.RegistryUnavailableException;
import io.lrss.network.Limits;
import io.lrss.network.Origin;
import io.lrss.network.Rejection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns each record into readings or a rejection. Threads may share it. */
public final class ReadingDecoder {
  private static final Pattern LINE_PROTOCOL = Pattern.compile("[^\\s{\\[\"][^\\s]* [^\\s=]+=");

  private final MessageSettings settings;
  private final Function<String, Values> screens;
  private final NamingWatch watch;
  private final MessageParser parser;
  private final DecodeListener listener;
  private final Set<String> notesGiven = ConcurrentHashMap.newKeySet();

  /** A decoder of the format that the settings name. */
  public ReadingDecoder(MessageSettings settings, DecodeListener listener) {
    this.listener = listener;
    this.settings = settings;
    Values usual = new Values(settings.missing());
    Map<String, Values> valuesByNetwork = new HashMap<>();
    settings
        .missingByNetwork()
        .forEach((network, own) -> valuesByNetwork.put(network, new Values(own)));
    screens = network -> valuesByNetwork.getOrDefault(network, usual);
    watch = new NamingWatch(listener);
    parser =
        switch (settings.format()) {
          case JSON -> new ReadingParser(settings);
          case INFLUX -> new LineProtocolParser(settings);
          case TELEGRAF -> new TelegrafParser(settings);
          case SENML -> new SenmlParser(settings);
          case THINGSBOARD -> new ThingsBoardParser(settings);
          case AVRO -> new AvroParser(settings);
        };
  }

  /** Decodes a record that has no headers and no timestamp, such as a line of a file. */
  public Decoded decode(byte @Nullable [] key, byte @Nullable [] value, Origin origin) {
    return decode(key, value, name -> null, -1, origin);
  }

  /**
   * Decodes a Kafka record. No content makes it throw.
   *
   * <p>It throws {@link RegistryUnavailableException} while an Avro schema cannot be had.
   *
   * @param headers gives the last value of a header, or null
   * @param timestamp the record's, in milliseconds; negative if it has none
   */
  public Decoded decode(
      byte @Nullable [] key,
      byte @Nullable [] value,
      Function<String, byte @Nullable []> headers,
      long timestamp,
      Origin origin) {
    boolean sampled = watch.wantsNext();
    ReadingCollector readings = new ReadingCollector(screens, listener, notesGiven, sampled);
    try {
      parser.parse(checked(value), new RecordMetadata(key, headers, timestamp), readings);
      if (sampled) {
        watch.add(readings.samples());
      }
      return new Decoded(readings.readings(settings.timeZone()), null);
    } catch (BadMessageException e) {
      String payload = payload(value);
      String detail = e.detail() + (e.reason() == Rejection.Reason.LIMIT ? "" : hint(payload));
      return new Decoded(
          List.of(), new Rejection(e.reason(), detail, readings.network(), origin, payload));
    }
  }

  /** Gives the notes that had to wait for the end of the input. */
  public void finish() {
    watch.finish();
  }

  /** The start of a record as text, for a rejection. */
  public static String payload(byte @Nullable [] value) {
    if (value == null) {
      return "";
    }
    int end = Math.min(value.length, Limits.PAYLOAD_BYTES);
    // Step back over the continuation bytes of a character that the cut would split.
    for (int back = 0; back < 3 && end < value.length && (value[end] & 0xC0) == 0x80; back++) {
      end--;
    }
    return new String(value, 0, end, UTF_8);
  }

  private byte[] checked(byte @Nullable [] value) {
    if (value == null) {
      throw BadMessageException.empty("the record is a tombstone: it has no value");
    }
    if (value.length > Limits.MESSAGE_BYTES) {
      throw BadMessageException.pastLimit(
          "a message of " + value.length + " bytes", "message bytes", Limits.MESSAGE_BYTES);
    }
    OversizedMessage.refuse(value);
    if (value.length > 0 && settings.format() == MessageFormat.AVRO) {
      return value;
    }
    if (value.length > 0 && value[0] == 0) {
      throw BadMessageException.malformed(
          "the message starts with a zero byte, which marks Confluent Schema Registry framing"
              + " (Avro or JSON Schema); set --format avro and --schema-registry");
    }
    for (byte b : value) {
      if (b != ' ' && b != '\n' && b != '\r' && b != '\t') {
        return value;
      }
    }
    throw BadMessageException.empty("the message is blank");
  }

  /** The commonest cause of a rejection is a feed in another format than the one that is set. */
  private String hint(String payload) {
    MessageFormat likely = settings.format();
    if (!settings.paths().equals(MessagePaths.NONE)) {
      return "";
    } else if (LINE_PROTOCOL.matcher(payload).lookingAt()) {
      likely = MessageFormat.INFLUX;
    } else if (payload.contains("\"time\"") && payload.contains("\"value")) {
      likely = MessageFormat.JSON;
    } else if (payload.contains("\"fields\"") && payload.contains("\"name\"")) {
      likely = MessageFormat.TELEGRAF;
    } else if (likely != MessageFormat.JSON
        && payload.contains("\"ts\"")
        && payload.contains("\"values\"")) {
      likely = MessageFormat.THINGSBOARD;
    } else if (payload.startsWith("[") && payload.contains("\"v\"")) {
      likely = MessageFormat.SENML;
    }
    return likely == settings.format()
        ? ""
        : "; it looks like --format " + likely.name().toLowerCase(Locale.ROOT);
  }
}
