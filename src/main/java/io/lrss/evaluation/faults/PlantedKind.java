package io.lrss.evaluation.faults;

import java.util.List;

/**
 * The faults that can be planted in any recording. Sizes are in the sensor's standard deviations.
 */
public enum PlantedKind {
  /** Two sensors that move differently exchange their readings, without a jump. */
  SWAP(PlantedFault.STEPS, 0),
  /** One standard deviation, up or down. */
  OFFSET(PlantedFault.STEPS, 0),
  /** Growing to two standard deviations. */
  DRIFT(PlantedFault.STEPS, 0),
  /** Departures from the mean are doubled, or cut to three tenths. */
  GAIN(PlantedFault.STEPS, 0),
  /** White, of three tenths of a standard deviation. */
  NOISE(PlantedFault.STEPS, 0),
  /** A brief offset of two standard deviations. */
  SHORT(30, 10),
  /** Readings are multiplied by 0.6 or 1.5. */
  SCALE(200, 10),
  /** Each reading is that of twelve steps before. */
  LATE(200, 10),
  /** Readings are mirrored about the last sound one. */
  FLIP(200, 10),
  /** Readings go no higher than their median. */
  CLIP(200, 10),
  /** Six readings in a hundred are five standard deviations too high. */
  SPIKES(200, 10),
  /** An offset of two standard deviations, whose incident must last until the repair and end. */
  LASTING(1000, 300);

  /** Those on which lrss is compared with its peers. An alarm must name them while they last. */
  public static final List<PlantedKind> COMPARED = List.of(SWAP, OFFSET, DRIFT, GAIN, NOISE);

  /** Those for which any incident that blames the sensor will do, a stuck alert too. */
  public static final List<PlantedKind> FURTHER = List.of(SHORT, SCALE, LATE, FLIP, CLIP, SPIKES);

  private final int steps;
  private final int stepsAfter;

  PlantedKind(int steps, int stepsAfter) {
    this.steps = steps;
    this.stepsAfter = stepsAfter;
  }

  /** The steps until its repair. */
  int steps() {
    return steps;
  }

  /** The steps after its repair for which the detector is still watched. */
  int stepsAfter() {
    return stepsAfter;
  }
}
