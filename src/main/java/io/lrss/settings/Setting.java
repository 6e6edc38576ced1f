package io.lrss.settings;

import java.nio.file.Path;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * One setting: all that the flags, the file, the variables and the reference know about it.
 *
 * @param label what the help calls its value; empty for a switch
 * @param fallback its default, as a user would write it; empty for none
 * @param parser throws {@link IllegalArgumentException} to say what a value must be
 * @param resolver replaces a file's name, relative to a folder, by what a process on another
 *     machine needs: the absolute path or the content
 */
public record Setting<T>(
    Group group,
    String name,
    String label,
    String fallback,
    String help,
    Function<String, T> parser,
    BiFunction<String, Path, String> resolver) {

  static final String VARIABLE_PREFIX = "LRSS_";

  /** Whether its flag takes no value. */
  public boolean isSwitch() {
    return label.isEmpty();
  }

  /** Its name on the command line. */
  public String flag() {
    return "--" + name;
  }

  /** Its name in the environment. */
  String variable() {
    return VARIABLE_PREFIX + name.toUpperCase(Locale.ROOT).replace('-', '_');
  }
}
