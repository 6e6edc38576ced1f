package io.lrss.export;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import io.lrss.format.output.ForeignMessageException;
import io.lrss.format.output.OutputMessage;
import io.lrss.network.DenoisedStep.Flag;
import io.lrss.network.Limits;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * The rows of a denoised message, as it flags them.
 *
 * @param part which part of a split step it is, from 1
 */
public record StepRows(
    String network, long time, int part, List<String> sensors, List<ExportRow> rows) {

  private static final JsonFactory JSON =
      JsonFactory.builder().enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER).build();
  private static final Instant FIRST = Instant.parse("0001-01-01T00:00:00Z");
  private static final Instant LAST = Instant.parse("9999-12-31T00:00:00Z");

  /** What the members say of one sensor. */
  private static final class Entry {
    double raw = Double.NaN;
    double value = Double.NaN;
    double error = Double.NaN;
    double expected = Double.NaN;
    double expectedError = Double.NaN;
    Flag flag = Flag.GOOD;
    String reason = "";
    String incident = "";

    ExportRow row(long time) {
      ExportRow row = new ExportRow(time, raw, flag, reason, incident, value, error);
      boolean filled = !Double.isNaN(error);
      if (flag == Flag.GOOD) {
        // Releases before the flags say only that a value was filled.
        return Double.isNaN(raw)
            ? row.flagged(Flag.MISSING, "missing", "")
            : filled ? row.flagged(Flag.BAD, ExportRow.SPIKE, "") : row;
      }
      if (filled && !Double.isNaN(raw) && !reason.matches("stuck|out-of-range|maintenance")) {
        // A spike during a fault has that fault's reason, but no correction of it will mend it.
        return row.flagged(flag, incident.isEmpty() ? reason : ExportRow.SPIKE, incident);
      }
      // A message keeps a faulty reading among its values, which is no estimate.
      boolean wrong = flag == Flag.BAD || (flag == Flag.SUSPECT && !Double.isNaN(expected));
      return wrong && !filled ? row.estimated(expected, expectedError) : row;
    }
  }

  /**
   * Reads a message without building its tree, since this is most of an export's work.
   *
   * @throws ForeignMessageException if it is not a denoised step
   */
  public static StepRows parse(byte[] message) {
    OutputMessage head = OutputMessage.parseHeader(message);
    String network = head.name("network");
    long time = time(head, "time");
    Map<String, Entry> entries = new LinkedHashMap<>();
    boolean hasRaw = false;
    try (JsonParser json = JSON.createParser(message)) {
      json.nextToken();
      for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
        json.nextToken();
        hasRaw |= name.equals("raw");
        switch (name) {
          case "values" -> numbers(json, entries, (entry, x) -> entry.value = x);
          case "raw" -> numbers(json, entries, (entry, x) -> entry.raw = x);
          case "error" -> numbers(json, entries, (entry, x) -> entry.error = x);
          case "expected" -> numbers(json, entries, (entry, x) -> entry.expected = x);
          case "expectedError" -> numbers(json, entries, (entry, x) -> entry.expectedError = x);
          case "flags" ->
              numbers(json, entries, (entry, x) -> entry.flag = ExportRow.flagOf(x.intValue()));
          case "reasons" -> texts(json, entries, (entry, text) -> entry.reason = text);
          case "incidents" -> texts(json, entries, (entry, text) -> entry.incident = text);
          default -> json.skipChildren();
        }
      }
    } catch (IOException e) {
      throw new ForeignMessageException("not JSON");
    }
    OutputMessage.require(hasRaw, "no raw values");
    List<ExportRow> rows = new ArrayList<>(entries.size());
    entries.values().forEach(entry -> rows.add(entry.row(time)));
    return new StepRows(network, time, head.part(), List.copyOf(entries.keySet()), rows);
  }

  /** A message's time, which must have a year of four digits. */
  public static long time(OutputMessage message, String member) {
    Instant time = message.time(member);
    OutputMessage.require(time.isAfter(FIRST) && time.isBefore(LAST), "too far a time");
    return ExportRow.micros(time);
  }

  private static void numbers(
      JsonParser json, Map<String, Entry> entries, BiConsumer<Entry, Double> setter)
      throws IOException {
    OutputMessage.require(json.isExpectedStartObjectToken(), "not an object of sensors");
    for (String sensor = json.nextFieldName(); sensor != null; sensor = json.nextFieldName()) {
      JsonToken token = json.nextToken();
      double number = token == JsonToken.VALUE_NULL ? Double.NaN : json.getDoubleValue();
      OutputMessage.require(!Double.isInfinite(number), "too large a number");
      setter.accept(entry(entries, sensor), number);
    }
  }

  private static void texts(
      JsonParser json, Map<String, Entry> entries, BiConsumer<Entry, String> setter)
      throws IOException {
    OutputMessage.require(json.isExpectedStartObjectToken(), "not an object of sensors");
    for (String sensor = json.nextFieldName(); sensor != null; sensor = json.nextFieldName()) {
      OutputMessage.require(json.nextToken() == JsonToken.VALUE_STRING, "not text");
      setter.accept(entry(entries, sensor), json.getText());
    }
  }

  private static Entry entry(Map<String, Entry> entries, String sensor) {
    OutputMessage.require(
        sensor.codePointCount(0, sensor.length()) <= Limits.NAME_LENGTH, "not a name");
    return entries.computeIfAbsent(sensor, unused -> new Entry());
  }
}
