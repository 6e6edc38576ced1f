package io.lrss.network.fault;

import static io.lrss.network.fault.TrustedHistory.NEWEST;

import io.lrss.network.state.Section;

/** One way of being wrong, with its two fitted numbers, whose meanings each {@link Form} gives. */
record Signature(Form form, double size, double slope) {
  /**
   * The ways that are tried.
   *
   * <p>Each has a weight for its evidence, which evens out how often chance gives it some, and a
   * cost for what it fits, in nats, which decides between two that both explain the readings.
   */
  enum Form {
    /** The error is {@code size}. */
    OFFSET(0.85, 0),
    /** It is {@code size} now, and grows by {@code slope} a step. */
    DRIFT(1.65, -4),
    /** It is {@code size + slope * truth}, and nil where the truth is 0. */
    GAIN(0.95, 1),
    /** The same about any level. */
    GAIN_ABOUT_LEVEL(1.75, 3),
    /** The readings are {@code size} steps late. */
    DELAY(1.2, -3),
    /** They stop at {@code size}, from below if {@code slope} is 1, and from above if it is -1. */
    CLIPPING(1.3, -4),
    /** They have white noise with an sd of {@code size}. */
    NOISE(0.9, 2),
    /** Single ones are off by about {@code size}, every {@code slope} steps. */
    SPIKES(0.8, 0),
    /** They are off by about {@code size}, in no pattern. */
    ERRATIC(0.6, 0);

    final double weight;
    final double cost;

    Form(double weight, double cost) {
      this.weight = weight;
      this.cost = cost;
    }

    /** Whether its error is a line in time or in the truth. */
    boolean isLinear() {
      return compareTo(GAIN_ABOUT_LEVEL) <= 0;
    }

    boolean isGain() {
      return this == GAIN || this == GAIN_ABOUT_LEVEL;
    }

    /** Whether a change of topology can look like it. */
    boolean resemblesChange() {
      return shiftsLevel() || this == NOISE;
    }

    /** Whether it moves the readings' level, so that a jump can begin or end it. */
    boolean shiftsLevel() {
      return isLinear() || this == ERRATIC;
    }
  }

  static final Signature NONE = new Signature(Form.OFFSET, 0, 0);

  /** The error that it gives a row: 0 if it fixes none, and NaN if that cannot be known. */
  double error(Residuals rows, int i) {
    return switch (form) {
      case OFFSET -> size;
      case DRIFT -> size + slope * (rows.at[i] - NEWEST);
      case GAIN, GAIN_ABOUT_LEVEL -> size + slope * rows.prediction[i];
      case DELAY -> {
        int t = rows.at[i] - (int) size;
        yield t < 0 || t > NEWEST ? Double.NaN : rows.predictionAt[t] - rows.prediction[i];
      }
      case CLIPPING ->
          rows.reading[i] == size && (rows.prediction[i] - size) * slope > 0
              ? size - rows.prediction[i]
              : 0;
      case NOISE, SPIKES, ERRATIC -> 0;
    };
  }

  /**
   * The truth behind a reading; NaN unless this is a plain offset, or a gain that keeps most of it.
   */
  double correct(double reading) {
    return switch (form) {
      case OFFSET -> reading - size;
      case GAIN, GAIN_ABOUT_LEVEL ->
          Math.abs(1 + slope) > 0.3 ? (reading - size) / (1 + slope) : Double.NaN;
      default -> Double.NaN;
    };
  }

  Signature store(Section state) {
    return new Signature(
        state.field("form", form), state.field("size", size), state.field("slope", slope));
  }
}
