package io.lrss.format;

import java.util.Collection;
import java.util.stream.Collectors;

/** Users' text, made short and safe to show inside an error message or a note. */
public final class Excerpt {
  private static final int LENGTH = 60;
  private static final int ITEMS = 12;

  private Excerpt() {}

  /** The start of the text in quotes, with no control character that a terminal would obey. */
  public static String of(String text) {
    return '"' + plain(text, LENGTH) + '"';
  }

  /** The first few texts, each in quotes, and how many more there are. */
  public static String of(Collection<String> texts) {
    String shown = texts.stream().limit(ITEMS).map(Excerpt::of).collect(Collectors.joining(", "));
    return texts.size() > ITEMS ? shown + " and " + (texts.size() - ITEMS) + " more" : shown;
  }

  private static boolean isPrintableAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < ' ' || text.charAt(i) > '~') {
        return false;
      }
    }
    return true;
  }

  /** A flag's value, in quotes if a shell needs them. */
  public static String forShell(String text) {
    String plain = plain(text, Integer.MAX_VALUE);
    return plain.matches("[\\w.,@:/-]+") ? plain : "'" + plain.replace("'", "'\\''") + "'";
  }

  /** At most that many characters of the text, without control characters or quotes around it. */
  public static String plain(String text, int length) {
    if (text.length() <= length && isPrintableAscii(text)) {
      return text;
    }
    StringBuilder out = new StringBuilder();
    text.codePoints()
        .limit(length)
        .map(
            c -> Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE ? '?' : c)
        .forEach(out::appendCodePoint);
    return out.length() < text.length() ? out + "..." : out.toString();
  }
}
