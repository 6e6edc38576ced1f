package io.lrss.cli.evaluate;

import io.lrss.evaluation.denoising.DenoisingScores;
import io.lrss.evaluation.report.ResultTable;
import io.lrss.evaluation.topology.AlertScores;
import io.lrss.evaluation.topology.ChangeKind;
import io.lrss.evaluation.topology.Detections;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The tables of {@code lrss evaluate FILE...}, with a row or two for each network. */
final class EvaluateReport {
  private static final String STREAM = "lrss";
  private static final String FOREST = "Random Cut Forest";
  private static final String LAGGED = "lrss --lag " + DenoisingScores.LAG;

  private final ResultTable noise =
      new ResultTable(
          "Added noise that is left (1 is no gain)",
          "network",
          STREAM,
          LAGGED,
          "optimal shrinkage",
          "best EMA",
          "lrss / shrinkage");
  private final ResultTable gaps =
      new ResultTable(
          "Error on hidden readings, as a share of their spread",
          "network",
          STREAM,
          LAGGED,
          "last value + mean change");
  private final ResultTable swaps =
      new ResultTable(
          "Swaps and unprovoked alerts",
          "network",
          "detector",
          "swaps found",
          "median delay",
          "unprovoked",
          "per 1,000 steps");
  private final ResultTable others =
      new ResultTable(
          "Other changes",
          "network",
          "detector",
          "decouplings found",
          "median delay",
          "splits found",
          "median delay");

  private final List<Double> ratios = new ArrayList<>();
  private final List<AlertScores> stream = new ArrayList<>();
  private final List<AlertScores> forest = new ArrayList<>();

  void denoising(String network, DenoisingScores scores) {
    DenoisingScores.Noise left = scores.noise();
    double ratio = left.stream() / left.shrinkage();
    ratios.add(ratio);
    errors(
        noise,
        network,
        left.stream(),
        left.lagged(),
        left.shrinkage(),
        left.movingAverage(),
        ratio);
    errors(
        gaps, network, scores.gaps().stream(), scores.gaps().lagged(), scores.gaps().lastValue());
  }

  void stream(String network, AlertScores scores) {
    stream.add(scores);
    alerts(network, STREAM, scores);
  }

  void forest(String network, AlertScores scores) {
    forest.add(scores);
    alerts(network, FOREST, scores);
  }

  /** Adds the rows over all the networks, and gives the tables that have any. Call it once. */
  String finish() {
    if (ratios.size() > 1) {
      double mean = Math.exp(ratios.stream().mapToDouble(Math::log).sum() / ratios.size());
      noise.add("geometric mean", "", "", "", "", number("%.3f", mean));
    }
    pool(STREAM, stream);
    pool(FOREST, forest);
    return (stream.isEmpty() ? List.of(noise, gaps) : List.of(noise, gaps, swaps, others))
        .stream().map(ResultTable::markdown).collect(Collectors.joining("\n"));
  }

  private void pool(String detector, List<AlertScores> all) {
    if (all.size() > 1) {
      alerts("pooled", detector, all.stream().reduce(AlertScores.NONE, AlertScores::plus));
    }
  }

  private void alerts(String network, String detector, AlertScores scores) {
    Detections swap = scores.of(ChangeKind.SWAP);
    Detections fade = scores.of(ChangeKind.DECOUPLING);
    Detections split = scores.of(ChangeKind.SPLIT);
    String falseAlarms = scores.falseAlarms() + " in " + scores.steps() + " steps";
    swaps.add(
        network, detector, found(swap), delay(swap), falseAlarms, number("%.2f", scores.rate()));
    others.add(network, detector, found(fade), delay(fade), found(split), delay(split));
  }

  static String found(Detections changes) {
    return share(changes.delays().size(), changes.tried());
  }

  static String share(int part, int whole) {
    return whole == 0 ? "-" : number("%.0f%%", 100 * ((double) part / whole)) + " of " + whole;
  }

  static String delay(Detections changes) {
    return number("%.0f", changes.medianDelay());
  }

  private static void errors(ResultTable table, String network, double... errors) {
    Stream<String> cells = DoubleStream.of(errors).mapToObj(error -> number("%.3f", error));
    table.add(Stream.concat(Stream.of(network), cells).toList(), List.of());
  }

  static String number(String format, double value) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, format, value) : "-";
  }
}
