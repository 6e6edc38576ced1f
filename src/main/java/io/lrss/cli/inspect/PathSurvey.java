package io.lrss.cli.inspect;

import com.fasterxml.jackson.databind.JsonNode;
import io.lrss.format.Excerpt;
import io.lrss.format.message.DecodeListener;
import io.lrss.format.message.MessagePath;
import io.lrss.format.message.MessagePaths;
import io.lrss.format.message.MessageSettings;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** What a decoder found in some messages and what else they hold, as advice on the paths. */
final class PathSurvey implements DecodeListener {
  private static final int MAX_PATHS = 60;

  private static final int MAX_SUGGESTED = 8;
  private static final List<String> FLAGS =
      List.of("--time-path", "--sensor-path", "--value-path", "--network-path");

  private final Consumer<String> notes;
  private final Map<String, Set<String>> found = new HashMap<>();
  private final Set<String> leftOut = new LinkedHashSet<>();
  private final Map<String, JsonNode> leaves = new LinkedHashMap<>();
  private String cure = "";

  PathSurvey(Consumer<String> notes) {
    this.notes = notes;
  }

  @Override
  public void note(String text) {
    notes.accept(text);
  }

  @Override
  public void parsed(JsonNode message) {
    survey(message, "");
  }

  private void survey(JsonNode node, String path) {
    if (node.isArray()) {
      node.forEach(element -> survey(element, path + "[]"));
    } else if (node.isObject()) {
      for (Map.Entry<String, JsonNode> member : node.properties()) {
        // A Connect schema describes the message, and would crowd its members out.
        if (!(member.getKey().equals("schema") && node.has("payload"))) {
          survey(member.getValue(), MessagePath.append(path, Excerpt.plain(member.getKey(), 100)));
        }
      }
    } else if (!node.isNull() && leaves.size() < MAX_PATHS) {
      leaves.putIfAbsent(path, node);
    }
  }

  @Override
  public void suggested(String flags) {
    cure = flags;
  }

  @Override
  public void found(String flag, String path) {
    addFew(found.computeIfAbsent(flag, unused -> new LinkedHashSet<>()), path);
  }

  @Override
  public void leftOut(String field) {
    addFew(leftOut, field);
  }

  private static void addFew(Set<String> few, String text) {
    if (few.size() < MAX_PATHS) {
      few.add(text);
    }
  }

  /** The flags that would find the same, and what to try where sensors seem misnamed. */
  Map<String, String> facts(MessageSettings settings, List<SuggestedPaths.Trial> trials) {
    MessagePaths given = settings.paths();
    List<Boolean> isGiven =
        List.of(
            given.time() != null,
            !given.sensor().isEmpty() || !settings.sensorTags().isEmpty(),
            !given.values().isEmpty(),
            given.network() != null
                || settings.networkName() != null
                || settings.networkTag() != null);
    Map<String, List<String>> flags = new LinkedHashMap<>();
    for (int i = 0; i < FLAGS.size(); i++) {
      Set<String> paths = found.getOrDefault(FLAGS.get(i), Set.of());
      boolean isList = i == 1 || i == 2;
      if (!isGiven.get(i) && !paths.isEmpty() && paths.size() <= (isList ? MAX_SUGGESTED : 1)) {
        flags.put(FLAGS.get(i), List.copyOf(paths));
      }
    }
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("paths", SuggestedPaths.harmless(flags, settings, trials));
    facts.put(
        "left out", leftOut.isEmpty() ? "" : Excerpt.of(leftOut) + "; --fields can ask for them");
    facts.put("try", cure);
    facts.values().removeIf(String::isEmpty);
    return facts;
  }

  /** Each path with its first value. */
  String members() {
    int width = leaves.keySet().stream().mapToInt(String::length).max().orElse(0);
    String line = "%-" + Math.max(4, Math.min(width, 60)) + "s  %s\n";
    StringBuilder text =
        new StringBuilder(leaves.isEmpty() ? "" : "\n" + line.formatted("path", "example"));
    leaves.forEach(
        (path, leaf) -> text.append(line.formatted(path, Excerpt.plain(leaf.toString(), 40))));
    return text.toString();
  }
}
