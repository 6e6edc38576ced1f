package io.lrss.evaluation.clustering;

import io.lrss.evaluation.report.ResultTable.Figure;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * How well a partition agrees with the true one. Each measure is 1 for the same partition.
 *
 * @param rand the share of pairs that both put together or both put apart
 * @param purity the share of items in the commonest true class of their cluster
 * @param nmi mutual information over the mean of the two entropies
 */
public record Agreement(double rand, double purity, double nmi) {
  /** Compares two partitions, each given as a group number from 0 for every item. */
  public static Agreement of(int[] truth, int[] found) {
    int[] classes = new int[Arrays.stream(truth).max().orElse(0) + 1];
    int[] clusters = new int[Arrays.stream(found).max().orElse(0) + 1];
    int[][] both = new int[clusters.length][classes.length];
    for (int i = 0; i < truth.length; i++) {
      classes[truth[i]]++;
      clusters[found[i]]++;
      both[found[i]][truth[i]]++;
    }
    int[] cells = Arrays.stream(both).flatMapToInt(Arrays::stream).toArray();
    double disagreeing = pairs(classes) + pairs(clusters) - 2 * pairs(cells);
    double pure = Arrays.stream(both).mapToInt(row -> Arrays.stream(row).max().orElse(0)).sum();
    double entropies = entropy(classes) + entropy(clusters);
    return new Agreement(
        1 - disagreeing / Math.max(1, pairs(truth.length)),
        pure / truth.length,
        entropies == 0 ? 1 : Math.max(0, 2 * (entropies - entropy(cells)) / entropies));
  }

  /** The mean and spread of each measure over some trials. */
  static List<Figure> figures(List<Agreement> trials) {
    return Stream.<ToDoubleFunction<Agreement>>of(
            Agreement::rand, Agreement::purity, Agreement::nmi)
        .map(measure -> Figure.of(trials.stream().mapToDouble(measure).toArray()))
        .toList();
  }

  private static double pairs(int... sizes) {
    return Arrays.stream(sizes).mapToDouble(size -> size * (size - 1.0) / 2).sum();
  }

  private static double entropy(int[] sizes) {
    double total = Arrays.stream(sizes).sum();
    return Arrays.stream(sizes)
        .filter(size -> size > 0)
        .mapToDouble(size -> -size / total * Math.log(size / total))
        .sum();
  }
}
