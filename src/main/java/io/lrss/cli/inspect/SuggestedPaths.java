package io.lrss.cli.inspect;

import io.lrss.format.Excerpt;
import io.lrss.format.message.Decoded;
import io.lrss.format.message.MessagePath;
import io.lrss.format.message.MessagePaths;
import io.lrss.format.message.MessageSettings;
import io.lrss.format.message.ReadingDecoder;
import io.lrss.network.Reading;
import io.lrss.network.assembly.NetworkNames;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tries the paths that a search found on the same records. A path is not always the search that
 * found it: it skips what a product's rules add, and it must be there in every message.
 */
final class SuggestedPaths {
  /** A record, and what it gave without further paths. */
  record Trial(Function<ReadingDecoder, Decoded> decode, Decoded shown) {}

  private SuggestedPaths() {}

  /** Those of the flags that, given together, change no reading. */
  static String harmless(
      Map<String, List<String>> found, MessageSettings settings, List<Trial> trials) {
    StringJoiner flags = new StringJoiner(" ");
    MessagePaths paths = settings.paths();
    for (Map.Entry<String, List<String>> flag : found.entrySet()) {
      for (String text : spellings(flag.getKey(), flag.getValue())) {
        MessagePaths more = with(paths, flag.getKey(), text);
        if (more != null && changesNothing(settings.withPaths(more), trials)) {
          paths = more;
          flags.add(flag.getKey() + " " + Excerpt.forShell(text));
          break;
        }
      }
    }
    return flags.toString();
  }

  /** A path to one value drops its field from the name, which a path to its object does not. */
  private static List<String> spellings(String flag, List<String> paths) {
    String own = String.join(",", paths);
    String objects =
        paths.stream()
            .map(path -> path.substring(0, Math.max(0, path.lastIndexOf('.'))))
            .distinct()
            .collect(Collectors.joining(","));
    return flag.equals("--value-path") ? List.of(own, objects) : List.of(own);
  }

  /** Null if a flag cannot spell the paths, as where a member's name has a comma. */
  private static @Nullable MessagePaths with(MessagePaths paths, String flag, String text) {
    if (!text.equals(Excerpt.plain(text, 400))) {
      return null;
    }
    try {
      List<MessagePath> list =
          Stream.of(text.split(",", -1)).map(String::strip).map(MessagePath::parse).toList();
      return new MessagePaths(
          flag.equals("--time-path") ? MessagePath.parse(text) : paths.time(),
          flag.equals("--sensor-path") ? list : paths.sensor(),
          flag.equals("--value-path") ? list : paths.values(),
          flag.equals("--network-path") ? MessagePath.parse(text) : paths.network());
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  private static boolean changesNothing(MessageSettings settings, List<Trial> trials) {
    ReadingDecoder decoder = new ReadingDecoder(settings, note -> {});
    Map<String, NetworkNames> before = new HashMap<>();
    Map<String, NetworkNames> after = new HashMap<>();
    return trials.stream()
        .allMatch(
            trial ->
                values(trial.shown(), before).equals(values(trial.decode().apply(decoder), after)));
  }

  private static Set<List<Object>> values(Decoded decoded, Map<String, NetworkNames> names) {
    Set<List<Object>> values = new HashSet<>();
    for (Reading sent : decoded.readings()) {
      Reading reading =
          names.computeIfAbsent(sent.network(), network -> new NetworkNames()).resolve(sent);
      for (int i = 0; i < reading.values().length; i++) {
        values.add(
            List.of(
                reading.network(), reading.time(), reading.sensors().get(i), reading.values()[i]));
      }
    }
    return values;
  }
}
