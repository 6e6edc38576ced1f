package io.lrss.table.sensors;

import io.lrss.table.text.NumberText;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A number with a mark: below a detection limit (&lt;0.5), suspect (2.7s) or estimated (3.1*). */
final class MarkedNumber {
  private static final int MAX_LENGTH = 40;

  /** k, M and G after a number multiply it. */
  private static final Pattern MARKED =
      Pattern.compile("(?:[<>]=?|[≤≥~≈]) ?(.+)|(.*\\d) ?(?:\\*{1,3}|[#†?&@!]|[A-Za-z&&[^kMG]])");

  private MarkedNumber() {}

  /** The number without its mark; null if the cell is not a marked number. */
  static @Nullable NumberText parse(String cell) {
    Matcher m = MARKED.matcher(cell);
    if (cell.length() > MAX_LENGTH || !m.matches()) {
      return null;
    }
    return NumberText.parse(m.group(1) == null ? m.group(2) : m.group(1));
  }

  /** Whether it is as likely a name, such as the room 12B. */
  static boolean mayBeName(String cell) {
    return cell.chars().allMatch(Character::isLetterOrDigit);
  }
}
