package io.lrss.export.fit;

import io.lrss.export.fit.Correction.Form;
import io.lrss.export.fit.Correction.Shape;
import io.lrss.network.Alert;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Tries each form of fault with many onsets and ends. Each try is scored by how likely the readings
 * would be, once corrected, as those of a sound sensor. The messages' kind and times are only a
 * prior.
 */
final class CorrectionSearch {
  /** Tried for each end: so many evenly spaced steps, and so many of the largest jumps. */
  private static final int EVEN_TRIES = 48;

  private static final int JUMP_TRIES = 12;
  private static final int MIN_STEPS = 4;
  private static final int REWEIGHTINGS = 3;

  /** An end so many steps from the stated one is a quarter as likely. */
  private static final double PRIOR_STEPS = 40;

  /** For each step past the stated end, in which the detector saw the sensor read right. */
  private static final double LATE_END_COST = 0.1;

  private static final double OTHER_KIND_COST = 1.5;
  private static final double SECOND_TERM_COST = 1;
  private static final double UNSENT_ERROR = 0.5;

  /** A form that is this much worse than the best after a first look is not searched further. */
  private static final double HOPELESS_COST = 60;

  private final SampleResiduals data;
  private final Alert.Kind kind;

  private final double spread;
  private final int[] onsets;
  private final int[] ends;

  CorrectionSearch(SampleResiduals data, Alert.Kind kind) {
    this.data = data;
    this.kind = kind;
    int n = data.size();
    int latest = Math.min(data.fired, n - MIN_STEPS);
    int earliest = Math.min(data.earliest, latest);
    onsets = tries(earliest, latest, Math.min(data.since, latest));
    ends = tries(Math.max(Math.min(data.fired, data.until - MIN_STEPS), earliest), n, data.until);

    spread =
        Math.max(StepArrays.rms(data.since, data.until, t -> data.values[t]), data.model.error());
  }

  /** Denser near the stated step, which keeps the search short however long the fault is. */
  private int[] tries(int first, int last, int stated) {
    double[] errors = data.filter.errors();
    IntStream even =
        IntStream.rangeClosed(0, EVEN_TRIES)
            .map(k -> first + (int) ((long) (last - first) * k / EVEN_TRIES));
    IntStream jumps =
        IntStream.rangeClosed(first, Math.min(last, errors.length - 1))
            .boxed()
            .sorted(Comparator.comparingDouble(t -> -Math.abs(errors[t])))
            .limit(JUMP_TRIES)
            .mapToInt(Integer::intValue);
    return IntStream.concat(IntStream.concat(even, jumps), IntStream.of(stated))
        .filter(t -> t >= first && t <= last)
        .distinct()
        .toArray();
  }

  /** The tries, likeliest first. */
  List<Correction> run() {
    List<Correction> all = new ArrayList<>();
    double least = Double.MAX_VALUE;
    for (Shape shape : shapes()) {
      List<Correction> found = new ArrayList<>();
      Arrays.stream(ends).forEach(end -> add(found, shape, data.since, end));
      int likelyEnd = found.isEmpty() ? data.until : StepArrays.at(data.times, best(found).end());
      found.clear();
      Arrays.stream(onsets).forEach(onset -> add(found, shape, onset, likelyEnd));
      if (!found.isEmpty() && best(found).cost() < least + HOPELESS_COST) {
        int onset = StepArrays.at(data.times, best(found).start());
        Arrays.stream(ends)
            .filter(end -> end != likelyEnd)
            .forEach(end -> add(found, shape, onset, end));
        int end = StepArrays.at(data.times, best(found).end());
        if (Math.abs(end - likelyEnd) > MIN_STEPS) {
          Arrays.stream(onsets).filter(t -> t != onset).forEach(t -> add(found, shape, t, end));
        }
        // A gain can win by making a quiet stretch as lively as the rest, and mend nothing.
        if (!shape.form().scales() || data.misfit(best(found)) < data.departure(best(found))) {
          least = Math.min(least, best(found).cost());
          all.addAll(found);
        }
      }
    }
    all.sort(Comparator.comparingDouble(Correction::cost));
    return all;
  }

  private static Correction best(List<Correction> tries) {
    return tries.stream().min(Comparator.comparingDouble(Correction::cost)).orElseThrow();
  }

  private List<Shape> shapes() {
    if (data.partner.length > 0) {
      return List.of(new Shape(Form.SWAP, 0, 0), new Shape(Form.SWAP_AND_OFFSET, 0, 0));
    }
    long unit = data.step * Math.max(data.until - data.since, MIN_STEPS);
    List<Shape> shapes = new ArrayList<>();
    shapes.add(new Shape(Form.OFFSET, 0, 0));
    shapes.add(new Shape(Form.DRIFT, 0, unit));
    shapes.add(new Shape(Form.GAIN, 0, 0));
    shapes.add(
        new Shape(
            Form.GAIN_AND_OFFSET,
            StepArrays.mean(data.since, data.until, t -> data.readings[t]),
            0));
    shapes.add(new Shape(Form.DRIFT_AND_OFFSET, 0, unit));
    int lag = data.likeliestLag();
    IntStream.rangeClosed(lag - 1, lag + 1)
        .filter(steps -> lag != 0 && steps != 0)
        .forEach(steps -> shapes.add(new Shape(Form.DELAY, 0, steps * data.step)));
    return shapes;
  }

  private void add(List<Correction> found, Shape shape, int onset, int end) {
    if (end - onset >= MIN_STEPS) {
      Correction tried = fit(shape, onset, end);
      if (Double.isFinite(tried.cost())) {
        found.add(tried);
      }
    }
  }

  /** Iteratively reweighted least squares of the two multiples. */
  private Correction fit(Shape shape, int onset, int end) {
    int n = data.size();
    Form form = shape.form();
    long start = data.times[onset];
    long stop = end < n ? data.times[end] : Long.MAX_VALUE;
    double[] errors = errorsOfSource(shape, onset, end, stop);
    double[] term = new double[n];
    double[] one = new double[n];
    for (int t = onset; t < end; t++) {
      term[t] = shape.term(start, data.times[t], data.readings[t]);
      one[t] = form.hasOffset() ? 1 : 0;
    }
    double termSize = Math.max(Math.max(Math.abs(term[onset]), Math.abs(term[end - 1])), 1e-30);
    // A normal prior on each multiple, as wide as the fault seems large.
    double priorA = form.scales() ? 1 : Math.pow(termSize / (2 * spread), 2);
    double priorB = Math.pow(1 / (2 * spread), 2);
    double[] a = form.drifts() || form.scales() ? data.filter.effect(term, onset, end) : term;
    double[] b = form.hasOffset() ? data.filter.effect(one, onset, end) : one;
    double[] weights = data.filter.plainWeights();
    double[] corrected = errors.clone();
    int reach = Math.min(n, end + ResidualFilter.MEMORY);
    int scaled = form.scales() ? end - onset : 0;
    double[] covariance = new double[3];
    double first = 0;
    double second = 0;
    double cost = 0;
    for (int round = 0; round < REWEIGHTINGS; round++) {
      double aa = priorA;
      double ab = 0;
      double bb = priorB;
      double ae = 0;
      double be = 0;
      for (int t = onset; t < reach; t++) {
        aa += weights[t] * a[t] * a[t];
        ab += weights[t] * a[t] * b[t];
        bb += weights[t] * b[t] * b[t];
        ae += weights[t] * a[t] * errors[t];
        be += weights[t] * b[t] * errors[t];
      }
      double curvature = aa - ab * ab / bb;
      first = multiple((ae - ab * be / bb) / curvature, scaled / curvature);
      second = (be - ab * first) / bb;
      for (int t = onset; t < reach; t++) {
        corrected[t] = errors[t] - first * a[t] - second * b[t];
      }
      cost =
          data.filter.cost(corrected, onset, reach, weights)
              - scaled * Math.log(scaled > 0 ? Math.abs(1 - first) : 1)
              + (priorA * first * first + priorB * second * second) / 2
              + Math.log(curvature * bb / (priorA * priorB)) / 2;
      covariance[0] = 1 / curvature;
      covariance[1] = -ab / (bb * curvature);
      covariance[2] = form.hasOffset() ? aa / (bb * curvature) : 0;
    }
    return new Correction(
        shape, start, stop, first, second, covariance, cost + prior(form, onset, end));
  }

  /**
   * Undoing a gain also rescales the sensor's noise, and least squares alone would shrink the
   * readings to be rid of it. So this minimises (x - plain)^2 / 2 - pull * log |1 - x|, in which
   * the logarithm is the Jacobian of that rescaling.
   */
  private static double multiple(double plain, double pull) {
    double kept = 1 - plain;
    return pull == 0
        ? plain
        : 1 - (kept + Math.copySign(Math.sqrt(kept * kept + 4 * pull), kept)) / 2;
  }

  /** The forecast errors once a delay or a swap is undone. */
  private double[] errorsOfSource(Shape shape, int onset, int end, long stop) {
    double[] errors = data.filter.errors();
    if (shape.form() != Form.DELAY && !shape.form().swaps()) {
      return errors;
    }
    double[] moved = data.values.clone();
    for (int t = onset; t < end; t++) {
      moved[t] +=
          shape.source(data.times, data.readings, data.partner, t, data.times[onset], stop)
              - data.readings[t];
    }
    double[] bridged = StepArrays.bridged(moved, 0);
    double[] effect =
        data.filter.effect(
            StepArrays.series(moved.length, t -> data.values[t] - bridged[t]), onset, end);
    // A step that was never sent must not count as one that was forecast well.
    double unknown = UNSENT_ERROR * data.filter.usualError();
    return StepArrays.series(
        errors.length,
        t -> Double.isNaN(moved[t]) ? Math.hypot(unknown, errors[t]) : errors[t] - effect[t]);
  }

  private double prior(Form form, int onset, int end) {
    boolean stated =
        switch (kind) {
          case OFFSET -> form == Form.OFFSET;
          case DRIFT -> form.drifts();
          case GAIN -> form.scales();
          case DELAY -> form == Form.DELAY;
          default -> true;
        };
    return (stated ? 0 : OTHER_KIND_COST)
        + (form == Form.DRIFT_AND_OFFSET ? SECOND_TERM_COST : 0)
        + 2 * Math.log1p(Math.abs(onset - data.since) / PRIOR_STEPS)
        + 2 * Math.log1p(Math.abs(end - data.until) / PRIOR_STEPS)
        + LATE_END_COST * Math.max(0, end - data.until);
  }
}
