package io.lrss.network.window;

import io.lrss.network.IdPattern;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a network's graph is learned from.
 *
 * @param memory for how many steps changes that have left the window still count; null if not
 *     stated
 * @param groups patterns of ids. A sensor is joined and compared only with those whose first
 *     matching pattern is the same, and the sensors that match none only with each other.
 */
public record GraphSettings(@Nullable Integer memory, List<String> groups) {
  /** Settings that need no tuning. */
  public static final GraphSettings DEFAULTS = new GraphSettings(null, List.of());

  /** The number of a sensor's group, from 0 to the number of patterns. */
  public int groupOf(String id) {
    int group = 0;
    while (group < groups.size() && !IdPattern.matches(groups.get(group), id)) {
      group++;
    }
    return group;
  }
}
