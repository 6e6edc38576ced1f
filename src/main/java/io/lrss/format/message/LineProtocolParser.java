package io.lrss.format.message;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.lrss.format.BadMessageException;
import io.lrss.format.EpochUnit;
import io.lrss.format.Excerpt;
import io.lrss.format.Stamp;
import io.lrss.format.Values;
import java.math.BigDecimal;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** InfluxDB line protocol: {@code measurement[,tag=value...] field=value[,...] [timestamp]}. */
final class LineProtocolParser implements MessageParser {
  private static final Set<String> BOOLEANS =
      Set.of("t", "T", "true", "True", "TRUE", "f", "F", "false", "False", "FALSE");
  private static final Pattern INTEGER = Pattern.compile("-?\\d{1,19}i|\\d{1,20}u");
  private static final Pattern TIMESTAMP = Pattern.compile("-?\\d{1,19}");

  private final MessageSettings settings;

  LineProtocolParser(MessageSettings settings) {
    this.settings = settings;
  }

  @Override
  public void parse(byte[] value, RecordMetadata metadata, ReadingCollector readings) {
    Cursor in = new Cursor(RecordMetadata.body(value));
    while (in.nextPoint()) {
      point(in, metadata).addTo(readings, settings, metadata);
    }
  }

  private Point point(Cursor in, RecordMetadata metadata) {
    String measurement = in.word(", ", "a measurement");
    SortedMap<String, String> tags = new TreeMap<>();
    while (in.skip(',')) {
      String tag = in.key("a tag");
      if (tags.put(tag, in.word(",= ", "a value for the tag")) != null) {
        throw in.error("the tag " + Excerpt.of(tag) + " comes twice");
      }
    }
    if (!in.skipSpaces()) {
      throw in.error("expected a space and the fields");
    }
    ObjectNode fields = JsonNodeFactory.instance.objectNode();
    do {
      fields.set(in.key("a field"), fieldValue(in));
    } while (in.skip(','));
    boolean spaced = in.skipSpaces();
    if (in.atLineEnd()) {
      return new Point(measurement, tags, fields, metadata.arrival());
    }
    String timestamp = in.word(" ", "a timestamp");
    in.skipSpaces();
    if (!spaced || !TIMESTAMP.matcher(timestamp).matches() || !in.atLineEnd()) {
      throw in.error("expected a whole number as the timestamp, and then the end of the line");
    }
    Stamp time = Json.epoch(new BigDecimal(timestamp), settings.epochUnit(), EpochUnit.NS);
    return new Point(measurement, tags, fields, time);
  }

  private static JsonNode fieldValue(Cursor in) {
    if (in.skip('"')) {
      return TextNode.valueOf(in.string());
    }
    String text = in.word(", ", "a value for the field");
    if (BOOLEANS.contains(text)) {
      return BooleanNode.valueOf(text.startsWith("t") || text.startsWith("T"));
    }
    boolean isInteger =
        (text.endsWith("i") || text.endsWith("u")) && INTEGER.matcher(text).matches();
    double value = Values.parse(isInteger ? text.substring(0, text.length() - 1) : text);
    if (Double.isNaN(value) && !Values.meansMissing(text)) {
      throw in.error(Excerpt.of(text) + " is not a number, a boolean or a quoted string");
    }
    return DoubleNode.valueOf(value);
  }

  /** A place in a message's text. */
  private static final class Cursor {
    private final String text;
    private int at;
    private int line = 1;

    Cursor(String text) {
      this.text = text;
    }

    /** Passes blank lines and comments, and tells whether a point follows. */
    boolean nextPoint() {
      boolean comment = false;
      for (; at < text.length(); at++) {
        char c = text.charAt(at);
        if (c == '\n') {
          line++;
          comment = false;
        } else if (c == '#') {
          comment = true;
        } else if (!comment && !Character.isWhitespace(c)) {
          return true;
        }
      }
      return false;
    }

    boolean atLineEnd() {
      return at == text.length() || text.charAt(at) == '\n' || text.charAt(at) == '\r';
    }

    boolean skip(char c) {
      boolean found = at < text.length() && text.charAt(at) == c;
      at += found ? 1 : 0;
      return found;
    }

    boolean skipSpaces() {
      int from = at;
      while (at < text.length() && text.charAt(at) == ' ') {
        at++;
      }
      return at > from;
    }

    String key(String what) {
      String key = word(",= ", what);
      if (!skip('=')) {
        throw error("expected = after " + Excerpt.of(key));
      }
      return key;
    }

    /** Up to one of the delimiters. A backslash escapes those, and is otherwise itself. */
    String word(String delimiters, String what) {
      StringBuilder word = new StringBuilder();
      while (!atLineEnd() && delimiters.indexOf(text.charAt(at)) < 0) {
        word.append(unescape(delimiters));
      }
      if (word.isEmpty()) {
        throw error("expected " + what);
      }
      return word.toString();
    }

    /** The rest of a quoted string. */
    String string() {
      StringBuilder content = new StringBuilder();
      while (!skip('"')) {
        if (at == text.length()) {
          throw error("a string has no closing quote");
        }
        content.append(unescape("\"\\"));
      }
      return content.toString();
    }

    private char unescape(String escaped) {
      char c = text.charAt(at++);
      boolean escape = c == '\\' && at < text.length() && escaped.indexOf(text.charAt(at)) >= 0;
      return escape ? text.charAt(at++) : c;
    }

    BadMessageException error(String cause) {
      int column = at - text.lastIndexOf('\n', at - 1);
      return BadMessageException.malformed(
          "not line protocol at line " + line + ", column " + column + ": " + cause);
    }
  }
}
