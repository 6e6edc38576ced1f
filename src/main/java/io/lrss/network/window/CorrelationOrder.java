package io.lrss.network.window;

import io.lrss.network.sensor.Sensor;
import io.lrss.solver.Correlation;
import io.lrss.solver.SolverSettings;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Ties a list or a matrix of correlations to sensors. A stream has no columns, so the order is that
 * of the names, with digits read as numbers: the order of an array of values is then kept.
 */
final class CorrelationOrder {
  private static final Pattern NUMBER = Pattern.compile("[0-9]+");

  private CorrelationOrder() {}

  /**
   * The settings for a solve of some of a network's sensors. While the network has another size
   * than the list or matrix, nothing says which entry is whose, and R is estimated instead.
   */
  static SolverSettings forRows(SolverSettings settings, List<Sensor> all, List<Sensor> rows) {
    Correlation correlation = settings.correlation();
    if (!correlation.fits(all.size())) {
      return settings.withCorrelation(Correlation.auto());
    }
    boolean fitsAnySize = correlation.fits(all.size() + 1);
    if (fitsAnySize) {
      return settings;
    }
    Map<String, Integer> places = new HashMap<>();
    all.stream()
        .map(sensor -> Map.entry(sortKey(sensor.id()), sensor.id()))
        .sorted(Comparator.comparing(Map.Entry::getKey))
        .forEachOrdered(entry -> places.put(entry.getValue(), places.size()));
    return settings.withCorrelation(
        correlation.select(rows.stream().map(row -> row.id()).mapToInt(places::get).toArray()));
  }

  /** Puts its length before each number, so that text order is numeric order. */
  private static String sortKey(String id) {
    return NUMBER
        .matcher(id)
        .replaceAll(
            number -> {
              String digits = number.group().replaceFirst("^0+", "");
              return (1000 + digits.length()) + digits;
            });
  }
}
