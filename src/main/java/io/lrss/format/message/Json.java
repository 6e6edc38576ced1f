package io.lrss.format.message;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.DecimalNode;
import io.lrss.format.BadMessageException;
import io.lrss.format.EpochUnit;
import io.lrss.format.Excerpt;
import io.lrss.format.Stamp;
import io.lrss.format.Values;
import io.lrss.network.Limits;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the JSON formats share: bounded parsing, and the reading of names, values and times. */
final class Json {
  private static final int TOKEN_LENGTH = 1000;
  private static final Pattern CODE = Pattern.compile("0\\d{3,}+");
  private static final Pattern WRITTEN_AMOUNT =
      Pattern.compile(
          "[-+]?\\d{1,9}(,\\d{1,9}|([.,]\\d{1,9})? ?[%°].{0,3}|[.,]\\d{1,9} ?\\p{L}[\\p{L}/23²³]{0,5}| \\p{L}[\\p{L}/23²³]{0,3})");

  /** Such as 20260301143000, which as a count would lie within a year of 1970 or after 2600. */
  private static final Pattern DIGITS_OF_A_TIME =
      Pattern.compile("((?:19|20)\\d\\d)(\\d\\d)(\\d\\d)(\\d\\d)(\\d\\d)(\\d\\d)");

  private static final ObjectReader READER =
      JsonMapper.builder(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder()
                          .maxNestingDepth(Limits.JSON_DEPTH)
                          .maxNumberLength(TOKEN_LENGTH)
                          .maxNameLength(Limits.MESSAGE_BYTES)
                          .build())
                  // A shared table of names would let one feed's odd names fill the heap.
                  .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
                  .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
                  // Python writes NaN and Infinity bare.
                  .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                  .build())
          .enable(DeserializationFeature.FAIL_ON_READING_DUP_TREE_KEY)
          .build()
          .readerFor(JsonNode.class);

  private Json() {}

  /** Whether a message starts as neither an object nor an array does. */
  static boolean isBareValue(byte[] message) {
    int at = message[0] == (byte) 0xEF ? 3 : 0; // A byte-order mark.
    while (at < message.length && message[at] >= 0 && message[at] <= ' ') {
      at++;
    }
    return at >= message.length || (message[at] != '{' && message[at] != '[');
  }

  /** The objects of a message: one, several in a row, or those of an array. */
  static List<JsonNode> objects(byte[] message) {
    List<JsonNode> objects = new ArrayList<>(1);
    try (JsonParser parser = READER.createParser(RecordMetadata.body(message))) {
      while (parser.nextToken() != null) {
        JsonNode root = READER.readTree(parser);
        for (JsonNode node : root.isArray() ? root : List.of(root)) {
          if (!node.isObject()) {
            throw BadMessageException.malformed("expected a JSON object, not " + show(node));
          }
          objects.add(node);
        }
      }
      return objects;
    } catch (StreamConstraintsException e) {
      throw e.getOriginalMessage().contains("nesting")
          ? BadMessageException.pastLimit("the message", "JSON depth", Limits.JSON_DEPTH)
          : BadMessageException.pastLimit("a number", "number length", TOKEN_LENGTH);
    } catch (JsonEOFException e) {
      throw BadMessageException.malformed("the JSON is cut off");
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String cause = e.getOriginalMessage().split(" \\(for | for `|: was expecting|: exp", 2)[0];
      throw BadMessageException.malformed(
          "not valid JSON"
              + (at == null ? "" : " at character " + at.getCharOffset())
              + ": "
              + Excerpt.plain(cause, 120));
    } catch (IOException e) {
      throw BadMessageException.malformed("not valid JSON");
    }
  }

  /** The member as a name, which may be written as a whole number; null if it is absent. */
  static @Nullable String name(JsonNode object, String member) {
    JsonNode node = object.path(member);
    if (node.isMissingNode() || node.isNull()) {
      return null;
    }
    if (!node.isTextual() && !node.isIntegralNumber()) {
      throw BadMessageException.invalid(Excerpt.of(member) + " must be text, not " + show(node));
    }
    return node.asText();
  }

  /** A number, also in quotes; NaN for "no reading"; nothing for any other value. */
  static OptionalDouble value(JsonNode node) {
    if (node.isNumber()) {
      return OptionalDouble.of(node.doubleValue());
    }
    if (node.isNull()) {
      return OptionalDouble.of(Double.NaN);
    }
    return node.isTextual() ? value(node.textValue()) : OptionalDouble.empty();
  }

  /** Whether it is text such as "004711", whose leading zero marks a code and not an amount. */
  static boolean isCode(JsonNode node) {
    return node.isTextual() && CODE.matcher(node.textValue()).matches();
  }

  /** Whether it is an amount as written for a person, such as "19,8" or "50 %". */
  static boolean isWrittenAmount(JsonNode node) {
    String text = node.isTextual() ? node.textValue() : "";
    return !text.isEmpty() && text.charAt(0) <= '9' && WRITTEN_AMOUNT.matcher(text).matches();
  }

  /** The value of a string's content. */
  static OptionalDouble value(String text) {
    String stripped = text.strip();
    double value = Values.parse(stripped);
    return Double.isNaN(value) && !Values.meansMissing(stripped)
        ? OptionalDouble.empty()
        : OptionalDouble.of(value);
  }

  /** The time in MongoDB's {"$date":...} or Protobuf's {"seconds":...}; else the node itself. */
  static JsonNode plainTime(JsonNode node) {
    if (node.has("$date")) {
      return node.get("$date").has("$numberLong")
          ? node.get("$date").get("$numberLong")
          : node.get("$date");
    }
    if (!node.has("seconds")) {
      return node;
    }
    return DecimalNode.valueOf(
        BigDecimal.valueOf(node.get("seconds").asLong())
            .add(BigDecimal.valueOf(node.path("nanos").asLong(), 9)));
  }

  /** An ISO-8601 time or an epoch number. */
  static Stamp time(JsonNode node, EpochUnit setting, EpochUnit usual) {
    if (node.isNumber() && Double.isFinite(node.doubleValue())) {
      return epoch(node.decimalValue(), setting, usual);
    }
    return time(node.isTextual() ? node.textValue().strip() : node.toString(), setting, usual);
  }

  /** The same, of text. */
  static Stamp time(String text, EpochUnit setting, EpochUnit usual) {
    Stamp stamp = Stamp.parseIso(text);
    if (stamp != null) {
      return stamp;
    }
    if (text.matches("-?\\d{1,30}(\\.\\d{1,30})?")) {
      return epoch(new BigDecimal(text), setting, usual);
    }
    stamp = parseRelativeOfIso(text);
    if (stamp != null) {
      return stamp;
    }
    throw BadMessageException.invalid(
        "the time " + Excerpt.of(text) + " is neither a valid ISO-8601 time nor an epoch number");
  }

  /**
   * 2026/03/01, 01.03.2026, Go's "+0100 CET" and HTTP's dates. Null for 01/03/2026, which may be
   * either order.
   */
  private static @Nullable Stamp parseRelativeOfIso(String text) {
    try {
      return text.endsWith(" GMT") && Character.isLetter(text.charAt(0))
          ? Stamp.of(DateTimeFormatter.RFC_1123_DATE_TIME.parse(text, Instant::from))
          : Stamp.parseIso(
              text.replaceFirst("^(\\d{4})/(\\d\\d)/", "$1-$2-")
                  .replaceFirst("^(\\d\\d)\\.(\\d\\d)\\.(\\d{4})", "$3-$2-$1")
                  .replaceFirst("( [+-]\\d{4}) [A-Z]{3,5}$", "$1"));
    } catch (DateTimeException e) {
      return null;
    }
  }

  static Stamp epoch(BigDecimal count, EpochUnit setting, EpochUnit usual) {
    EpochUnit unit = setting.resolve(count.doubleValue(), usual);
    Instant time = unit == null ? null : unit.toInstant(count);
    if (time == null) {
      Matcher digits = DIGITS_OF_A_TIME.matcher(count.toString());
      Stamp spelled =
          unit == null && digits.matches()
              ? Stamp.parseIso(digits.replaceFirst("$1-$2-$3T$4:$5:$6"))
              : null;
      if (spelled != null) {
        return spelled;
      }
      throw BadMessageException.invalid(
          "the time "
              + Excerpt.of(count.toString())
              + (unit == null ? " has no clear unit" : " is outside the years 1 to 9999")
              + "; set --epoch-unit to s, ms, us or ns");
    }
    return Stamp.of(time);
  }

  static String show(JsonNode node) {
    return Excerpt.plain(node.toString(), 60);
  }
}
