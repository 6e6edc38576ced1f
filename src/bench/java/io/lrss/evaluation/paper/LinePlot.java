package io.lrss.evaluation.paper;

import io.lrss.evaluation.report.ResultTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Panels of lines side by side, over the same x and with one legend.
 *
 * @param xs ascending; at least two
 * @param panels by title, each with its lines by name
 */
record LinePlot(
    String title,
    String xLabel,
    boolean logX,
    double[] xs,
    Map<String, Map<String, double[]>> panels) {

  /** Okabe and Ito's colours, with dashes, so that no line is told by colour alone. */
  private static final List<String> STROKES =
      List.of(
          "stroke='#0072b2'",
          "stroke='#d55e00' stroke-dasharray='7 3'",
          "stroke='#009e73' stroke-dasharray='2 3'",
          "stroke='#cc79a7' stroke-dasharray='9 3 2 3'",
          "stroke='#e69f00' stroke-dasharray='4 4'",
          "stroke='#555' stroke-dasharray='12 5'");

  private static final int WIDTH = 250;
  private static final int HEIGHT = 190;
  private static final int MARGIN = 50;
  private static final int TOP = 30;
  private static final int LEGEND_WIDTH = 230;

  /** The picture as an SVG document. */
  public String svg() {
    List<String> names =
        panels.values().stream().flatMap(lines -> lines.keySet().stream()).distinct().toList();
    int right = panels.size() * (MARGIN + width());
    Svg svg = new Svg(title, right + LEGEND_WIDTH, TOP + HEIGHT + 45);
    int left = MARGIN;
    for (var panel : panels.entrySet()) {
      svg.add("<g transform='translate(%d %d)'>", left, TOP);
      svg.text(width() / 2.0, -12, "middle", panel.getKey());
      panel(svg, panel.getValue(), names);
      svg.add("</g>");
      left += MARGIN + width();
    }
    for (int k = 0; k < names.size(); k++) {
      line(svg, "M" + (right + 20) + " " + (TOP + 8 + 20 * k) + "h30", k);
      svg.text(right + 56, TOP + 12 + 20 * k, "start", names.get(k));
    }
    return svg.finish();
  }

  private int width() {
    return panels.size() == 1 ? 3 * WIDTH / 2 : WIDTH;
  }

  private void panel(Svg svg, Map<String, double[]> lines, List<String> names) {
    DoubleSummaryStatistics range =
        lines.values().stream().flatMapToDouble(Arrays::stream).summaryStatistics();

    double step = roundStep(Math.max(range.getMax() - range.getMin(), 1e-3));
    int first = (int) Math.floor(range.getMin() / step);
    int ticks = Math.max(1, (int) Math.ceil(range.getMax() / step) - first);
    for (int tick = 0; tick <= ticks; tick++) {
      double y = HEIGHT * (1 - (double) tick / ticks);
      svg.add("<path d='M0 %.1fh%d' stroke='%s'/>", y, width(), tick == 0 ? "#888" : "#e4e4e4");
      svg.text(-6, y + 4, "end", ResultTable.brief((first + tick) * step));
    }
    for (double tick : xTicks()) {
      svg.add("<path d='M%.1f %dv4' stroke='#888'/>", across(tick), HEIGHT);
      svg.text(across(tick), HEIGHT + 17, "middle", ResultTable.brief(tick));
    }
    svg.text(width() / 2.0, HEIGHT + 35, "middle", xLabel);
    lines.forEach(
        (name, values) -> {
          String points =
              IntStream.range(0, xs.length)
                  .mapToObj(
                      i -> point(across(xs[i]), HEIGHT * (1 - (values[i] / step - first) / ticks)))
                  .collect(Collectors.joining("L"));
          line(svg, "M" + points, names.indexOf(name));
        });
  }

  private List<Double> xTicks() {
    double last = xs[xs.length - 1];
    double step = logX ? (last / xs[0] > 100 ? 10 : 2) : roundStep(last - xs[0]);
    List<Double> ticks = new ArrayList<>();
    double tick = logX ? xs[0] : Math.ceil(xs[0] / step) * step;
    for (; tick <= last * (1 + 1e-9); tick = logX ? tick * step : tick + step) {
      ticks.add(tick);
    }
    return ticks;
  }

  private double across(double x) {
    double last = xs[xs.length - 1];
    return width()
        * (logX ? Math.log(x / xs[0]) / Math.log(last / xs[0]) : (x - xs[0]) / (last - xs[0]));
  }

  /** 1, 2 or 5 times a power of ten, which cuts a span into three to six parts. */
  private static double roundStep(double span) {
    double power = Math.pow(10, Math.floor(Math.log10(span / 6)));
    double least = span / 6 / power;
    return power * (least <= 1 ? 1 : least <= 2 ? 2 : least <= 5 ? 5 : 10);
  }

  private static String point(double x, double y) {
    return String.format(Locale.ROOT, "%.1f %.1f", x, y);
  }

  private static void line(Svg svg, String path, int style) {
    svg.add(
        "<path d='%s' fill='none' stroke-width='2' %s/>",
        path, STROKES.get(style % STROKES.size()));
  }
}
