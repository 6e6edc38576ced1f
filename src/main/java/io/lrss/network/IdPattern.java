package io.lrss.network;

import java.util.List;

/** Patterns of sensors' ids, where {@code *} is any text and {@code ?} is any one character. */
public final class IdPattern {
  private IdPattern() {}

  /** Whether one of the patterns matches the id. */
  public static boolean matchesAny(List<String> patterns, String id) {
    return !patterns.isEmpty() && patterns.stream().anyMatch(pattern -> matches(pattern, id));
  }

  /** Goes back only to the latest star, so no id can make it slow, as one could a regex. */
  public static boolean matches(String pattern, String id) {
    int[] wanted = pattern.codePoints().toArray();
    int[] text = id.codePoints().toArray();
    int p = 0;
    int afterStar = -1;
    int resumeAt = 0;
    for (int t = 0; t < text.length; ) {
      if (p < wanted.length && wanted[p] == '*') {
        afterStar = ++p;
        resumeAt = t;
      } else if (p < wanted.length && (wanted[p] == '?' || wanted[p] == text[t])) {
        p++;
        t++;
      } else if (afterStar >= 0) {
        p = afterStar;
        t = ++resumeAt;
      } else {
        return false;
      }
    }
    while (p < wanted.length && wanted[p] == '*') {
      p++;
    }
    return p == wanted.length;
  }
}
