package io.lrss.network.quantity;

import io.lrss.network.IdPattern;
import java.util.List;

/**
 * What the user has said of the sensors' quantities, by an {@link IdPattern}.
 *
 * @param ranges where several match a sensor, the last one holds
 * @param counters a sensor that matches these and {@code angles} is a counter
 */
public record QuantitySettings(
    List<ValidRange> ranges, List<String> angles, List<String> counters) {
  /** Every sensor is a level with no limits. */
  public static final QuantitySettings NONE = new QuantitySettings(List.of(), List.of(), List.of());

  /** The valid values of the sensors that match a pattern. An open end is infinite. */
  public record ValidRange(String pattern, double min, double max) {}

  /** The quantity of one sensor. */
  public Quantity of(String id) {
    Quantity.Kind kind =
        IdPattern.matchesAny(angles, id) ? Quantity.Kind.ANGLE : Quantity.Kind.LEVEL;
    kind = IdPattern.matchesAny(counters, id) ? Quantity.Kind.COUNTER : kind;
    for (int k = ranges.size() - 1; k >= 0; k--) {
      if (IdPattern.matches(ranges.get(k).pattern(), id)) {
        return new Quantity(kind, ranges.get(k).min(), ranges.get(k).max());
      }
    }
    return kind == Quantity.Kind.LEVEL
        ? Quantity.ANY
        : new Quantity(kind, Quantity.ANY.min(), Quantity.ANY.max());
  }
}
