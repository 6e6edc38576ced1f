package io.lrss.table.sensors;

import io.lrss.format.Excerpt;
import io.lrss.format.InputException;
import io.lrss.network.Limits;
import io.lrss.network.assembly.Spelling;
import io.lrss.table.layout.Header;
import io.lrss.table.layout.TableLayout;
import io.lrss.table.text.Row;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Names and numbers a table's sensors, as its rows bring them. */
public final class SensorNames {
  /** The note on a table of one sensor. */
  public static final String ONLY_ONE =
      "has only one sensor, and a graph needs at least two; --network-name joins several files";

  private static final Pattern DIGITS = Pattern.compile("\\d{1,18}");

  private final SensorColumns shape;
  private final List<String> columnNames = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private final Map<String, Integer> firstOfKey = new HashMap<>();
  private final Set<String> taken = new HashSet<>();
  private final List<String> renamed = new ArrayList<>();

  public SensorNames(TableLayout layout, SensorColumns shape) {
    this.shape = shape;
    shape.values().forEach(column -> columnNames.add(layout.name(column)));
  }

  /** What tells the row's sensor apart; empty in a wide table, and for a row that names none. */
  public String key(Row row) {
    if (shape.keys().stream().allMatch(column -> row.cell(column).isEmpty())) {
      return "";
    }
    return Header.name(String.join("/", shape.keys().stream().map(row::cell).toList()));
  }

  /** The number of the sensor of the key's first value column; those of its others follow. */
  public int firstSensor(String key) {
    Integer known = firstOfKey.get(key);
    if (known != null) {
      return known;
    }
    int first = names.size();
    firstOfKey.put(key, first);
    for (String column : columnNames) {
      add(!shape.isLong() ? column : columnNames.size() == 1 ? key : key + "/" + column);
    }
    return first;
  }

  private void add(String wanted) {
    if (names.size() == Limits.SENSORS) {
      throw new InputException(
          "is past the limit on sensors per network, %d; see %s"
              .formatted(Limits.SENSORS, shape.isLong() ? "--sensor-column" : "--columns"));
    }
    String name = wanted;
    for (int copy = 2; !taken.add(name); copy++) {
      name = wanted + "#" + copy;
    }
    if (name.length() > Limits.NAME_LENGTH) {
      throw new InputException(
          "the sensor %s is past the limit on name length, %d"
              .formatted(Excerpt.of(name), Limits.NAME_LENGTH));
    }
    if (!name.equals(wanted)) {
      renamed.add(name);
    }
    names.add(name);
  }

  /** By number. */
  public List<String> all() {
    return List.copyOf(names);
  }

  /**
   * As a wide table has them; a long table's by name, so that the order of rows leaves no trace.
   */
  public List<String> inOrder() {
    if (!shape.isLong()) {
      return all();
    }
    Map<String, String> padded = new HashMap<>();
    for (String name : names) {
      padded.put(
          name,
          DIGITS.matcher(name).replaceAll(m -> "0".repeat(18 - m.group().length()) + m.group()));
    }
    return names.stream()
        .sorted(
            Comparator.comparing((String name) -> padded.getOrDefault(name, name))
                .thenComparing(name -> name))
        .toList();
  }

  public void report(List<String> notes) {
    if (!renamed.isEmpty()) {
      notes.add("columns share a name, so the later ones are called " + Excerpt.of(renamed));
    }
    String twins = shape.isLong() ? Spelling.twinsAmong(names) : null;
    if (twins != null) {
      notes.add(Excerpt.plain(twins, Integer.MAX_VALUE));
    }
    if (names.size() == 1) {
      notes.add(ONLY_ONE);
    }
  }
}
