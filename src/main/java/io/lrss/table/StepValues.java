package io.lrss.table;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.lrss.format.Stamp;
import io.lrss.network.DenoisedStep.Flag;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The values of a denoised message as cells of a table. The message already has each number's
 * shortest text, so that is copied.
 *
 * @param cells where a wrong reading was kept as sent: what was expected of it, or else nothing
 * @param flags of the sensors whose flag is not 1
 */
record StepValues(
    String network,
    Instant time,
    List<String> sensors,
    List<String> cells,
    Map<String, String> flags) {
  private static final String BAD = Integer.toString(Flag.BAD.code());
  private static final String SUSPECT = Integer.toString(Flag.SUSPECT.code());
  private static final JsonFactory JSON = new JsonFactory();

  /** Reads a message that lrss wrote; without cells if only the sensors are wanted. */
  static StepValues read(byte[] message, boolean withCells) throws IOException {
    String network = "";
    Stamp time = null;
    List<String> sensors = new ArrayList<>();
    List<String> cells = new ArrayList<>();
    Map<String, String> flags = Map.of();
    try (JsonParser json = JSON.createParser(message)) {
      json.nextToken();
      String member = json.nextFieldName();
      for (; member != null && !member.equals("values"); member = json.nextFieldName()) {
        json.nextToken();
        network = member.equals("network") ? json.getText() : network;
        time = member.equals("time") ? Stamp.parseIso(json.getText()) : time;
        json.skipChildren();
      }
      if (time == null || json.nextToken() != JsonToken.START_OBJECT) {
        throw new IOException("a denoised message has no time, or no values after it");
      }
      for (String sensor = json.nextFieldName(); sensor != null; sensor = json.nextFieldName()) {
        sensors.add(sensor);
        boolean number = json.nextToken().isNumeric();
        if (withCells) {
          cells.add(number ? cell(json.getText()) : "");
        }
      }
      if (withCells) {
        flags = readFlags(json, sensors, cells);
      }
    }
    return new StepValues(network, time.instant(ZoneOffset.UTC), sensors, cells, flags);
  }

  /** Reads the members after the values, and replaces the cells that are known to be wrong. */
  private static Map<String, String> readFlags(
      JsonParser json, List<String> sensors, List<String> cells) throws IOException {
    Map<String, String> filled = Map.of();
    Map<String, String> expected = Map.of();
    Map<String, String> flags = Map.of();
    for (String member = json.nextFieldName(); member != null; member = json.nextFieldName()) {
      json.nextToken();
      switch (member) {
        case "error" -> filled = numbers(json);
        case "expected" -> expected = numbers(json);
        case "flags" -> flags = numbers(json);
        default -> json.skipChildren();
      }
    }
    for (int i = 0; !flags.isEmpty() && i < sensors.size(); i++) {
      String sensor = sensors.get(i);
      String flag = flags.get(sensor);
      // Only a sensor with an open fault has an expected value.
      boolean wrong = BAD.equals(flag) || (SUSPECT.equals(flag) && expected.containsKey(sensor));
      if (wrong && !filled.containsKey(sensor)) {
        cells.set(i, expected.getOrDefault(sensor, ""));
      }
    }
    return flags;
  }

  private static Map<String, String> numbers(JsonParser json) throws IOException {
    Map<String, String> numbers = new HashMap<>();
    for (String sensor = json.nextFieldName(); sensor != null; sensor = json.nextFieldName()) {
      numbers.put(sensor, json.nextToken().isNumeric() ? cell(json.getText()) : "");
    }
    return numbers;
  }

  /** A table writes a whole number with neither a point nor an exponent. */
  private static String cell(String number) {
    return number.endsWith(".0") || number.indexOf('E') >= 0
        ? CleanCsv.number(Double.parseDouble(number))
        : number;
  }
}
