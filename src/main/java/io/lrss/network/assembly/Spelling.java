package io.lrss.network.assembly;

import java.text.Normalizer;
import java.util.Collection;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Which spellings of a sensor's name are one name, and which only look alike. */
public final class Spelling {
  private static final String BLANKS = "[\\p{Z}\\u200B\\uFEFF]++";
  private static final Pattern AT_ENDS = Pattern.compile("^" + BLANKS + "|" + BLANKS + "$");

  /** Blanks on both sides of a slash, as in "A / B", are meant. */
  private static final Pattern AT_JOINTS =
      Pattern.compile(BLANKS + "/(?!\\p{Z})|(?<!\\p{Z})/" + BLANKS);

  private Spelling() {}

  /**
   * A name without blanks around it, and with one spelling of each accent and of a space.
   *
   * @param joined whether slashes join its parts, such as a device and a field
   */
  public static String tidy(String name, boolean joined) {
    if (isTidy(name)) {
      return name;
    }
    String text = AT_ENDS.matcher(name).replaceAll("");
    text = joined ? AT_JOINTS.matcher(text).replaceAll("/") : text;
    return Normalizer.normalize(text.replace('\u00A0', ' '), Normalizer.Form.NFC);
  }

  /** True of most names, at a small part of the cost of the patterns. */
  private static boolean isTidy(String name) {
    char before = '/';
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      // Combining accents start at U+0300.
      if (c >= '\u0300'
          || c == '\u00A0'
          || (c == ' ' && before == '/')
          || (c == '/' && before == ' ')) {
        return false;
      }
      before = c;
    }
    return before != ' ';
  }

  /** A note on the first two names that differ only in case or the like; null if none do. */
  public static @Nullable String twinsAmong(Collection<String> names) {
    Map<String, String> folded = new HashMap<>();
    for (String name : names) {
      String twin = folded.put(fold(name), name);
      if (twin != null) {
        return "\"%s\", \"%s\" are spelled nearly alike, but are read as two sensors"
            .formatted(twin, name);
      }
    }
    return null;
  }

  private static String fold(String name) {
    String lower = Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    boolean punctuated = !lower.isEmpty() && ".,;:".indexOf(lower.charAt(lower.length() - 1)) >= 0;
    return punctuated ? lower.substring(0, lower.length() - 1) : lower;
  }
}
