package io.lrss.evaluation.paper;

import static java.lang.Double.NaN;

import java.util.Map;

/** The figures that the paper prints, quoted to stand beside ours. */
final class Published {
  /** Its table for a diagonal R, from one instance. */
  static final Map<String, Scores> DIAGONAL_R =
      Map.of(
          "known", new Scores(0.7657, 0.8203, 0.7346, 0.3817, 0.3632, 0.1390),
          "unknown", new Scores(0.6707, 0.7873, 0.5874, 0.2833, 0.6249, 0.2870));

  private Published() {}

  /** Its main table, by method. */
  static Map<String, Scores> mainTable(Family family) {
    return switch (family) {
      case RGG ->
          Map.of(
              "gl-lrss", new Scores(0.8201, 0.8709, 0.7984, 0.5096, 0.3315, 0.0545),
              "gl-sigrep", new Scores(0.7087, 0.7834, 0.6561, 0.2330, 0.3814, 0.2446),
              "lge", new Scores(0.7196, 0.6469, 0.8212, 0.2761, 0.3445, 0.1424),
              "gl-logdet", new Scores(0.6861, 0.8565, 0.5793, 0.2138, 0.5375, NaN),
              "pcag", new Scores(NaN, NaN, NaN, NaN, NaN, 0.4220),
              "rpcag", new Scores(NaN, NaN, NaN, NaN, NaN, 0.2432));
      case GRID ->
          Map.of(
              "gl-lrss", new Scores(0.7832, 0.7633, 0.8117, 0.4198, 0.7068, 0.0665),
              "gl-sigrep", new Scores(0.6913, 0.6547, 0.7554, 0.3282, 0.7229, 0.2465),
              "lge", new Scores(0.7029, 0.6593, 0.7575, 0.3339, 0.7234, 0.1452),
              "gl-logdet", new Scores(0.6764, 0.7517, 0.6456, 0.3033, 0.9664, NaN),
              "pcag", new Scores(NaN, NaN, NaN, NaN, NaN, 0.2223),
              "rpcag", new Scores(NaN, NaN, NaN, NaN, NaN, 0.1221));
    };
  }
}
