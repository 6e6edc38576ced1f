package io.lrss.evaluation.paper;

import java.util.Locale;

/** An SVG picture under its title, on a white ground so that it also reads on a dark page. */
final class Svg {
  private static final int HEADING = 26;

  private final StringBuilder body = new StringBuilder();

  Svg(String title, int width, int height) {
    add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %1$d %2$d'"
            + " font-family='sans-serif' font-size='12' fill='#222'>",
        width, HEADING + height);
    add("<title>%s</title><rect width='100%%' height='100%%' fill='#fff'/>", escaped(title));
    add("<text x='12' y='19' font-size='14' font-weight='bold'>%s</text>", escaped(title));
    add("<g transform='translate(0 %d)'>", HEADING);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  void add(String format, Object... values) {
    body.append(String.format(Locale.ROOT, format, values)).append('\n');
  }

  /** The anchor is start, middle or end. */
  void text(double x, double y, String anchor, String text) {
    add("<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>", x, y, anchor, escaped(text));
  }

  String finish() {
    return body + "</g></svg>\n";
  }

  private static String escaped(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;");
  }
}
