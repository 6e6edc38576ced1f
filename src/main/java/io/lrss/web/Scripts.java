package io.lrss.web;

import static java.util.stream.Collectors.joining;

import java.util.HashSet;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Joins the page's modules into one script, because a file opened from disk can import none. It
 * knows only named imports and exported declarations; the page's lint rules allow no others.
 */
final class Scripts {
  private static final Pattern IMPORT =
      Pattern.compile("^import (\\{[^}]*}) from \"\\./([\\w-]+\\.js)\";$", Pattern.MULTILINE);
  private static final Pattern EXPORT =
      Pattern.compile(
          "^export ((?:async function|function|class|const) (\\w+))", Pattern.MULTILINE);

  private final UnaryOperator<String> sources;
  private final Set<String> included = new HashSet<>();
  private final StringBuilder script = new StringBuilder("\"use strict\";\nconst modules = {};\n");

  private Scripts(UnaryOperator<String> sources) {
    this.sources = sources;
  }

  /** A module after all that it imports, given the text of each by its file name. */
  static String join(String main, UnaryOperator<String> sources) {
    Scripts scripts = new Scripts(sources);
    scripts.include(main);
    return scripts.script.toString();
  }

  private void include(String file) {
    if (!included.add(file)) {
      return;
    }
    String source = sources.apply(file);
    IMPORT.matcher(source).results().forEach(found -> include(found.group(2)));
    Matcher exports =
        EXPORT.matcher(IMPORT.matcher(source).replaceAll("const $1 = modules[\"$2\"];"));
    String names = exports.results().map(found -> found.group(2)).collect(joining(", "));
    script
        .append("modules[\"" + file + "\"] = (() => {\n")
        .append(exports.replaceAll("$1"))
        .append("return { " + names + " };\n})();\n");
  }
}
