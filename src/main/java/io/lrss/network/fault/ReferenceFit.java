package io.lrss.network.fault;

import static io.lrss.network.fault.StandardisedBlocks.clamp;
import static io.lrss.network.fault.TrustedHistory.LENGTH;
import static io.lrss.network.fault.TrustedHistory.LONG_BLOCK;
import static io.lrss.network.fault.TrustedHistory.SHORT_BLOCK;

import io.lrss.linalg.Kernels;
import io.lrss.network.neighbours.Ridge;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Fits references to the trusted blocks of one moment. The newest blocks are left out, so that a
 * fault that is still to be found does not become part of its own reference.
 */
final class ReferenceFit {
  static final int MAX_NEIGHBOURS = 4;

  private static final Kernels KERNELS = Kernels.best();
  private static final int MIN_BLOCKS = 10;
  private static final int SHORTLIST = 7;
  private static final int NEWEST_SHORT_BLOCKS = 24;

  /** Changes count too, beside levels, so that two trends alone do not make a match. */
  private static final double CHANGE_WEIGHT = 1.2;

  /** Of a long block beside a short one. They keep other seasons in view. */
  private static final double LONG_BLOCK_WEIGHT = 0.5;

  /** Of what is still unexplained, the share that another neighbour must explain. */
  private static final double MIN_GAIN = 0.04;

  private record Ranked(CheckedSensor sensor, StandardisedBlocks blocks, double merit) {}

  private final IdentityHashMap<CheckedSensor, Optional<StandardisedBlocks>> prepared =
      new IdentityHashMap<>();
  private final int shortBlocks;
  private final int firstLong;
  private final int size;

  /** The blocks that come first, and that the residuals are measured on. */
  private final int main;

  private final double[][] rows;

  private ReferenceFit(int shortBlocks, int firstLong, int endLong) {
    this.shortBlocks = shortBlocks;
    this.firstLong = firstLong;
    size = shortBlocks + Math.max(0, endLong - firstLong);
    main = shortBlocks > 0 ? shortBlocks : size;
    rows = new double[SHORTLIST + 1][2 * size];
  }

  /** For testing the latest steps: mostly the last 512, with the 3,500 before them in support. */
  static ReferenceFit recent(long count) {
    return new ReferenceFit(
        LENGTH - (int) Math.min(NEWEST_SHORT_BLOCKS, count / (3 * SHORT_BLOCK)),
        firstLong(count),
        LENGTH - LENGTH * SHORT_BLOCK / LONG_BLOCK);
  }

  /** For testing so many of the latest long blocks, from those before them alone. */
  static ReferenceFit before(int tested, long count) {
    return new ReferenceFit(0, firstLong(count), LENGTH - tested);
  }

  private static int firstLong(long count) {
    return (int) Math.max(0, LENGTH - count / LONG_BLOCK);
  }

  private @Nullable StandardisedBlocks blocks(CheckedSensor sensor) {
    return prepared
        .computeIfAbsent(
            sensor,
            one -> {
              float[] values = Arrays.copyOf(one.history.shortBlocks, size);
              System.arraycopy(
                  one.history.longBlocks, firstLong, values, shortBlocks, size - shortBlocks);
              return Optional.ofNullable(StandardisedBlocks.of(values, main, MIN_BLOCKS));
            })
        .orElse(null);
  }

  /** A sensor's reference on the best few candidates, if any help. Null with too little history. */
  @Nullable Reference fit(CheckedSensor sensor, List<CheckedSensor> candidates) {
    StandardisedBlocks own = blocks(sensor);
    if (own == null) {
      return null;
    }
    double[] weights = new double[size];
    for (int t = 0; t < size; t++) {
      float value = own.values()[t];
      weights[t] =
          Float.isNaN(value) ? 0 : t < main ? 1 : LONG_BLOCK_WEIGHT / (1 + 0.1 * value * value);
    }
    List<Ranked> members = new ArrayList<>(List.of(new Ranked(sensor, own, 0)));
    members.addAll(shortlist(sensor, own, candidates));
    return refine(select(members, weights), weights);
  }

  private List<Ranked> shortlist(
      CheckedSensor sensor, StandardisedBlocks own, List<CheckedSensor> candidates) {
    List<Ranked> ranked = new ArrayList<>();
    for (CheckedSensor candidate : candidates) {
      StandardisedBlocks other = candidate.canPredict() ? blocks(candidate) : null;
      double merit = other == null ? 0 : merit(own, other, sensor.kinship(candidate));
      if (other != null && merit > 0) {
        ranked.add(new Ranked(candidate, other, merit));
      }
    }
    ranked.sort(Comparator.comparingDouble(Ranked::merit).reversed());
    return ranked.subList(0, Math.min(SHORTLIST, ranked.size()));
  }

  /** The squared correlation of the partly differenced blocks, above what chance would give. */
  private double merit(StandardisedBlocks own, StandardisedBlocks other, double kinship) {
    float[] ys = own.values();
    float[] xs = other.values();
    float sumX = 0;
    float sumY = 0;
    float xx = 0;
    float yy = 0;
    float xy = 0;
    int shared = 0;
    for (int t = 1; t < main; t++) {
      float y = ys[t] - 0.6f * ys[t - 1];
      float x = xs[t] - 0.6f * xs[t - 1];
      if (!Float.isNaN(x + y)) {
        sumX += x;
        sumY += y;
        xx += x * x;
        yy += y * y;
        xy += x * y;
        shared++;
      }
    }
    if (shared < Math.max(0.55 * own.known(), MIN_BLOCKS - 2)) {
      return 0;
    }
    double r =
        (xy - sumX * sumY / shared)
            / Math.sqrt((xx - sumX * sumX / shared) * (yy - sumY * sumY / shared));
    // Moving against each other is more often chance.
    double merit = r * r * (r < 0 ? 0.7 : 1) * kinship * Math.min(1, shared / (0.9 * own.known()));
    return merit - 0.03 - 2.0 / shared;
  }

  /** Forward selection. The sensor itself stays first. */
  private List<Ranked> select(List<Ranked> members, double[] weights) {
    Ranked own = members.get(0);
    int known = own.blocks.known();
    float[] gram = gram(members, weights, new double[members.size()]);
    List<Ranked> chosen = new ArrayList<>(List.of(own));
    int[] indices = new int[MAX_NEIGHBOURS];
    double left = gram[0];
    for (int k = 0; k < MAX_NEIGHBOURS; k++) {
      int best = 0;
      double bestGain = MIN_GAIN + 2.0 / known;
      double bestLeft = 0;
      for (int j = 1; j < members.size(); j++) {
        Ranked other = members.get(j);
        if (chosen.stream().anyMatch(one -> one.sensor == other.sensor)) {
          continue;
        }
        indices[k] = j;
        Ridge.Regression with =
            Ridge.of(gram, members.size(), indices, k + 1, Reference.ridgeShare(known));
        // A weight against its own correlation only cancels part of another neighbour.
        double gain =
            (1 - with.objective() / left)
                * own.sensor.kinship(other.sensor)
                * (with.weights()[k] * gram[j] < 0 ? 0.3 : 1)
                * Math.min(1, (double) other.blocks.known() / known);
        if (gain > bestGain) {
          best = j;
          bestGain = gain;
          bestLeft = with.objective();
        }
      }
      if (best == 0) {
        break;
      }
      indices[k] = best;
      chosen.add(members.get(best));
      left = bestLeft;
    }
    return chosen;
  }

  /** Fits twice, the second time with little weight on the blocks that did not fit. */
  private @Nullable Reference refine(List<Ranked> members, double[] weights) {
    double[] centres = new double[members.size()];
    Pass first =
        new Pass(members, gram(members, weights, centres), centres, Double.POSITIVE_INFINITY);
    if (first.known < MIN_BLOCKS) {
      return null;
    }
    for (int t = 0; t < size; t++) {
      double z = first.residuals[t] / (first.scale + 0.03);
      weights[t] =
          Double.isNaN(z)
              ? 0
              : weights[t] * 5 / (5 + z * z) * 20 / (20 + first.distances[t] / first.leverage);
    }
    float[] gram = gram(members, weights, centres);
    Pass second = new Pass(members, gram, centres, ErrorScales.MAX_LEVEL_SCALES * first.scale);
    if (shortBlocks == 0) {
      // Among so few blocks, one outage would set the scale.
      second = new Pass(members, gram, centres, 2 * second.scale);
    }
    float[] means = new float[members.size()];
    float[] sds = new float[members.size()];
    for (int i = 0; i < means.length; i++) {
      StandardisedBlocks blocks = members.get(i).blocks;
      sds[i] = (float) blocks.sd();
      means[i] = (float) (blocks.mean() + centres[i] * blocks.sd());
    }
    List<CheckedSensor> neighbours = members.stream().skip(1).map(Ranked::sensor).toList();
    return new Reference(neighbours, means, sds, gram, second.describe(members.get(0).blocks));
  }

  /** The residuals of one regression, in sds. */
  private final class Pass {
    final double[] predictions = new double[size];
    final double[] residuals = new double[size];
    final double[] distances = new double[size];
    double scale;
    double leverage;
    int known;

    Pass(List<Ranked> members, float[] gram, double[] centres, double limit) {
      StandardisedBlocks own = members.get(0).blocks;
      int k = members.size() - 1;
      Ridge.Regression regression =
          Ridge.of(
              gram,
              k + 1,
              IntStream.rangeClosed(1, k).toArray(),
              k,
              Reference.ridgeShare(own.known()));
      for (int i = 0; i < k; i++) {
        float[] values = members.get(i + 1).blocks.values();
        for (int t = 0; t < size; t++) {
          rows[i][t] = values[t] - centres[i + 1];
        }
      }
      regression.predict(rows, 0, size, predictions, distances);
      for (int t = 0; t < size; t++) {
        residuals[t] = own.values()[t] - centres[0] - predictions[t];
        if (t < main && !Double.isNaN(residuals[t])) {
          scale += clamp(Math.abs(residuals[t]), 0, limit);
          leverage += distances[t];
          known++;
        }
      }
      scale /= known;
      leverage = Math.max(0.05, leverage / known / Math.max(1, k));
    }

    Reference.Fit describe(StandardisedBlocks own) {
      double sum = 0;
      double squares = 0;
      double sizes = 0;
      double products = 0;
      double lagged = 0;
      double energy = 1e-12;
      double previous = Double.NaN;
      for (int t = 0; t < main; t++) {
        double residual = clamp(residuals[t], -4 * scale, 4 * scale);
        if (!Double.isNaN(residual)) {
          sum += predictions[t];
          squares += predictions[t] * predictions[t];
          sizes += Math.abs(residual);
          products += predictions[t] * Math.abs(residual);
        }
        if (!Double.isNaN(residual + previous)) {
          lagged += residual * previous;
          energy += residual * residual;
        }
        previous = residual;
      }
      double slope =
          (products - sum * sizes / known)
              / (squares - sum * sum / known + 0.2 * known)
              / (scale + 0.02);
      // A short series underestimates its autocorrelation.
      double correlation = clamp(lagged / energy + 3.0 / known, 0, 0.95);
      return new Reference.Fit(
          (float) (scale * own.sd()),
          (float) slope,
          (float) leverage,
          (float) ((shortBlocks > 0 ? SHORT_BLOCK : 1) * (1 + correlation) / (1 - correlation)),
          own.low(),
          own.high(),
          own.known(),
          own.rests());
    }
  }

  /** The weighted covariance of the levels plus that of the changes. A gap is at the mean. */
  private float[] gram(List<Ranked> members, double[] weights, double[] centres) {
    int count = members.size();
    double[] roots = new double[2 * size];
    double total = 0;
    for (int t = 0; t < size; t++) {
      total += weights[t];
      roots[t] = Math.sqrt(weights[t]);
      boolean follows = t > 0 && t != shortBlocks;
      roots[size + t] = follows ? Math.sqrt(CHANGE_WEIGHT) * clamp(roots[t], 0, roots[t - 1]) : 0;
    }
    float[] gram = new float[count * count];
    for (int i = 0; i < count; i++) {
      float[] values = members.get(i).blocks.values();
      double sum = 0;
      double weight = 1e-9;
      for (int t = 0; t < size; t++) {
        if (!Float.isNaN(values[t])) {
          sum += weights[t] * values[t];
          weight += weights[t];
        }
      }
      centres[i] = sum / weight;
      for (int t = 0; t < size; t++) {
        double change = t == 0 ? 0 : values[t] - values[t - 1];
        rows[i][t] = Float.isNaN(values[t]) ? 0 : roots[t] * (values[t] - centres[i]);
        rows[i][size + t] = Double.isNaN(change) ? 0 : roots[size + t] * change;
      }
      for (int j = 0; j <= i; j++) {
        gram[i * count + j] = (float) (KERNELS.dot(rows[i], 0, rows[j], 0, 2 * size) / total);
        gram[j * count + i] = gram[i * count + j];
      }
    }
    return gram;
  }
}
