package io.lrss.table.sensors;

import io.lrss.format.InputException;
import io.lrss.table.layout.TableLayout;
import io.lrss.table.layout.TableSettings;
import io.lrss.table.text.ColumnRole;
import io.lrss.table.time.RowTimes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which columns hold readings, and which say whose they are.
 *
 * @param keys empty for a wide table, where each of the value columns is a sensor
 */
public record SensorColumns(List<Integer> keys, List<Integer> values) {

  public static SensorColumns of(
      TableLayout layout,
      TableProfile tableProfile,
      @Nullable RowTimes times,
      TableSettings settings,
      List<String> notes)
      throws IOException {
    boolean wide = settings.sensorColumns().equals(List.of("none"));
    List<Integer> keys =
        wide ? List.of() : layout.find(settings.sensorColumns(), "--sensor-column");
    List<Integer> values =
        Stream.concat(
                layout.find(settings.valueColumns(), "--value-column").stream(),
                layout.find(settings.columns(), "--columns").stream())
            .distinct()
            .toList();
    for (int column : values) {
      ColumnProfile profile = tableProfile.profile(column);
      if (!tableProfile.otherColumns().contains(column)
          || (profile.texts() > 0 && !profile.hasNumbers())) {
        throw new InputException(
            "the column " + layout.show(List.of(column)) + " holds no readings");
      }
    }
    List<Integer> numeric =
        tableProfile.otherColumns().stream()
            .filter(c -> tableProfile.whyNoSensor(c) == null)
            .toList();
    if (keys.isEmpty() && times != null && !wide) {
      Integer value = onlyValue(layout, tableProfile, numeric);
      keys =
          SensorKeys.find(
              layout,
              tableProfile,
              times,
              values.isEmpty() && value != null ? List.of(value) : values);
    }
    if (!keys.isEmpty()) {
      SensorColumns shape = longTable(layout, tableProfile, keys, values, numeric);
      if (settings.sensorColumns().isEmpty() || values.isEmpty()) {
        notes.add(
            "is read as a long table, with %s; --sensor-column and --value-column choose"
                .formatted(shape.describe(layout)));
      }
      return shape;
    }
    if (!values.isEmpty()) {
      return new SensorColumns(keys, values);
    }
    if (numeric.isEmpty()) {
      throw noReadings(layout, tableProfile);
    }
    noteLeftOut(layout, tableProfile, notes);
    return new SensorColumns(keys, numeric);
  }

  private static SensorColumns longTable(
      TableLayout layout,
      TableProfile tableProfile,
      List<Integer> keys,
      List<Integer> given,
      List<Integer> numeric) {
    if (!given.isEmpty()) {
      return new SensorColumns(keys, given);
    }
    List<Integer> choices = numeric.stream().filter(c -> !keys.contains(c)).toList();
    Integer value = onlyValue(layout, tableProfile, choices);
    if (value != null) {
      return new SensorColumns(keys, List.of(value));
    }
    if (choices.isEmpty()) {
      throw noReadings(layout, tableProfile);
    }
    throw new InputException(
        ("this is a long table, with a row for each sensor and time, and it is not clear which"
                + " column holds the readings. Name it with --value-column (one or more of %s),"
                + " and the sensor with --sensor-column (it seems to be %s)")
            .formatted(
                layout.show(
                    choices.stream().filter(c -> tableProfile.profile(c).varies()).toList()),
                layout.show(keys)));
  }

  /** The one column that is called "value" or the like, or the only one that can hold readings. */
  private static @Nullable Integer onlyValue(
      TableLayout layout, TableProfile tableProfile, List<Integer> numeric) {
    List<Integer> named =
        numeric.stream().filter(c -> ColumnRole.VALUE.matches(layout.heading(c))).toList();
    List<Integer> varying = numeric.stream().filter(c -> tableProfile.profile(c).varies()).toList();
    List<Integer> best = !named.isEmpty() ? named : !varying.isEmpty() ? varying : numeric;
    return best.size() == 1 ? best.get(0) : null;
  }

  private static InputException noReadings(TableLayout layout, TableProfile tableProfile) {
    for (int column : tableProfile.otherColumns()) {
      if (tableProfile.profile(column).firstText() != null) {
        return new InputException(
            "has no column of readings: %s holds text such as %s"
                .formatted(layout.show(List.of(column)), tableProfile.profile(column).firstText()));
      }
    }
    return new InputException("has no column of readings; see --columns and --separator");
  }

  private static void noteLeftOut(
      TableLayout layout, TableProfile tableProfile, List<String> notes) {
    Map<String, List<Integer>> byReason = new LinkedHashMap<>();
    for (int column : tableProfile.otherColumns()) {
      String reason = tableProfile.whyNoSensor(column);
      if (reason != null
          && !(layout.heading(column).isEmpty() && tableProfile.profile(column).isEmpty())) {
        byReason.computeIfAbsent(reason, r -> new ArrayList<>()).add(column);
      }
    }
    byReason.forEach(
        (reason, columns) ->
            notes.add("not read as sensors (" + reason + "): " + layout.show(columns)));
  }

  /** Of a long table. */
  public String describe(TableLayout layout) {
    return "the sensor in " + layout.show(keys) + " and the value in " + layout.show(values);
  }

  /** Whether a long table's first rows are of one sensor, and not of one time. */
  public boolean isGrouped(TableLayout layout) {
    return layout.sample().stream()
            .limit(3)
            .map(row -> keys.stream().map(row::cell).toList())
            .distinct()
            .count()
        == 1;
  }

  public boolean isLong() {
    return !keys.isEmpty();
  }
}
