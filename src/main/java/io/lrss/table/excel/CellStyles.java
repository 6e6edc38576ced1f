package io.lrss.table.excel;

import io.lrss.format.Values;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Spells a workbook's numbers. A date is a count of days, which only its style marks as one. */
final class CellStyles {
  private static final Pattern ELAPSED = Pattern.compile("\\[(h+|m+|s+)]");
  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|general");
  private static final int MAX_FORMAT_CHARS = 255;
  private static final double MILLIS_PER_DAY = 86_400_000;

  /** The day after 9999-12-31. */
  private static final int MAX_DAYS = 2_958_466;

  /** Times that were filled down a column by adding drift by a few milliseconds. */
  private static final int MAX_DRIFT_MILLIS = 5;

  /** A time of day that is filled down counts the midnights that it passes, up to so many. */
  private static final int MAX_CLOCK_DAYS = 3000;

  private enum Shown {
    NUMBER,
    DATE,
    CLOCK,
    ELAPSED
  }

  private final LocalDateTime dayZero;
  private final List<Shown> styles = new ArrayList<>();

  CellStyles(LocalDate dayZero) {
    this.dayZero = dayZero.atStartOfDay();
  }

  void read(XmlPart xml) {
    Map<Integer, Shown> custom = new HashMap<>();
    while (xml.nextWithin(0)) {
      if (xml.name().equals("numFmt")) {
        custom.put(Workbook.index(xml.attribute("numFmtId")), of(xml.attribute("formatCode")));
      } else if (xml.name().equals("cellXfs")) {
        for (int depth = xml.depth(); xml.nextWithin(depth); ) {
          if (xml.name().equals("xf")) {
            int id = Workbook.index(xml.attribute("numFmtId"));
            styles.add(custom.getOrDefault(id, builtIn(id)));
          }
        }
      }
    }
  }

  /** The formats that ECMA-376 numbers, East Asian ones included. */
  private static Shown builtIn(int id) {
    return switch (id) {
      case 14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58 -> Shown.DATE;
      case 18, 19, 20, 21, 32, 33, 34, 35, 45, 47, 52, 53, 55, 56 -> Shown.CLOCK;
      case 46 -> Shown.ELAPSED;
      default -> Shown.NUMBER;
    };
  }

  private static Shown of(String format) {
    String lower = format.length() > MAX_FORMAT_CHARS ? "" : format.toLowerCase(Locale.ROOT);
    if (ELAPSED.matcher(lower).find()) {
      return Shown.ELAPSED;
    }
    String fields = LITERALS.matcher(lower).replaceAll("");
    if (fields.replaceAll("s[.,]0+", "s").matches("(?s).*[0#?].*")) {
      return Shown.NUMBER;
    }
    if (fields.contains("y") || fields.contains("d")) {
      return Shown.DATE;
    }
    return fields.contains("h") || fields.contains("s") ? Shown.CLOCK : Shown.NUMBER;
  }

  /**
   * The text for a numeric cell's stored value, with all its digits however few are shown.
   *
   * @param afterClock whether its column has had a time of day with no date
   */
  String spell(String value, String style, boolean afterClock) {
    double number = Values.parse(value);
    int index = Workbook.index(style);
    Shown shown = index >= 0 && index < styles.size() ? styles.get(index) : Shown.NUMBER;
    if (shown == Shown.NUMBER || !(Math.abs(number) < MAX_DAYS)) {
      return plain(value, number);
    }
    long millis = Math.round(number * MILLIS_PER_DAY);
    long second = 1000 * Math.round(millis / 1000.0);
    millis = Math.abs(millis - second) <= MAX_DRIFT_MILLIS ? second : millis;
    if (shown == Shown.ELAPSED) {
      return BigDecimal.valueOf(millis, 3).toPlainString() + "0";
    }
    LocalDateTime time = dayZero.plus(millis, ChronoUnit.MILLIS);
    // A time of day alone is stored as a part of day 0, whatever its style.
    if (number >= 0 && number < (afterClock || shown == Shown.CLOCK ? MAX_CLOCK_DAYS : 1)) {
      return millis == MILLIS_PER_DAY ? "24:00:00" : DateTimeFormatter.ISO_LOCAL_TIME.format(time);
    }
    return millis % MILLIS_PER_DAY == 0
        ? time.toLocalDate().toString()
        : DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
  }

  /** Spelled so that the table reader cannot take it for thousands, or for a rounded epoch. */
  private static String plain(String value, double number) {
    if (number == Math.rint(number) && Math.abs(number) < 9e18) {
      return value.indexOf('.') < 0 && value.indexOf('E') < 0 && value.indexOf('e') < 0
          ? value
          : Long.toString((long) number);
    }
    return value.matches("[+-]?\\d+\\.\\d{3}") ? value + "0" : value;
  }
}
