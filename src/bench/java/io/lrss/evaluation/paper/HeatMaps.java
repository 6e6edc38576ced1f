package io.lrss.evaluation.paper;

import io.lrss.evaluation.report.ResultTable;
import java.util.Arrays;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;

/**
 * Laplacians side by side on one colour scale: degrees in orange, edge weights in blue.
 *
 * @param laplacians by name; the first sets the scale
 * @param order the nodes, in the order in which they are drawn
 */
record HeatMaps(String title, Map<String, DMatrixRMaj> laplacians, int[] order) {
  private static final int SIDE = 120;
  private static final int GAP = 12;
  private static final int TOP = 26;
  private static final int SHADES = 8;
  private static final String DEGREE = "#d55e00";
  private static final String WEIGHT = "#004c8c";

  /** The picture as an SVG document. */
  public String svg() {
    Svg svg = new Svg(title, laplacians.size() * (SIDE + GAP) + GAP, TOP + SIDE + 36);
    DMatrixRMaj first = laplacians.values().iterator().next();
    // Twice the mean, not the largest: one heavy edge would wash out all the others.
    double fullDegree = 2 * meanOfSign(first, 1);
    double fullWeight = 2 * meanOfSign(first, -1);
    int left = GAP;
    for (var named : laplacians.entrySet()) {
      svg.text(left + SIDE / 2.0, TOP - 8, "middle", named.getKey());
      svg.add(
          "<g transform='translate(%d %d) scale(%.3f) translate(0 .5)' shape-rendering='crispEdges'>",
          left, TOP, (double) SIDE / order.length);
      cells(svg, named.getValue(), fullDegree, DEGREE);
      cells(svg, named.getValue(), fullWeight, WEIGHT);
      svg.add("</g><path d='M%d %dh%dv%3$dh-%3$dz' fill='none' stroke='#bbb'/>", left, TOP, SIDE);
      left += SIDE + GAP;
    }
    key(svg, GAP, WEIGHT, "edge weight, up to " + ResultTable.brief(-fullWeight) + " or more");
    key(svg, GAP + 320, DEGREE, "degree, up to " + ResultTable.brief(fullDegree) + " or more");
    return svg.finish();
  }

  /** One path for each shade keeps the file small. */
  private void cells(Svg svg, DMatrixRMaj laplacian, double full, String colour) {
    for (int shade = 1; shade <= SHADES; shade++) {
      StringBuilder path = new StringBuilder();
      for (int i = 0; i < order.length; i++) {
        for (int j = 0; j < order.length; j++) {
          double level = Math.ceil(SHADES * laplacian.get(order[i], order[j]) / full);
          if ((int) Math.min(SHADES, level) == shade) {
            path.append('M').append(j).append(' ').append(i).append("h1");
          }
        }
      }
      if (!path.isEmpty()) {
        svg.add("<path d='%s' stroke='%s' opacity='%.2f'/>", path, colour, (double) shade / SHADES);
      }
    }
  }

  private static void key(Svg svg, int left, String colour, String label) {
    for (int shade = 1; shade <= SHADES; shade++) {
      svg.add(
          "<path d='M%d %dh10v10h-10z' fill='%s' opacity='%.2f'/>",
          left + 10 * (shade - 1), TOP + SIDE + 14, colour, (double) shade / SHADES);
    }
    svg.text(left + 10 * SHADES + 6, TOP + SIDE + 23, "start", label);
  }

  private static double meanOfSign(DMatrixRMaj matrix, int sign) {
    return Arrays.stream(matrix.data).filter(value -> value * sign > 0).average().orElse(sign);
  }
}
