package io.lrss.network.assembly;

import java.util.BitSet;
import java.util.List;

/**
 * Tells the user, once, what the feed's timing or spelling has cost, and which setting governs it.
 * It is not stored, as it changes no result: a restarted job says it again.
 */
final class TimingNotes {
  /** The first steps, which are judged, and the fewest of a feed that has ended. */
  private static final int STEPS = 200;

  private static final int MIN_STEPS = 20;

  /** The share of values that may follow a step without one. A dead sensor does not add to it. */
  private static final double MAX_ISOLATED_SHARE = 0.3;

  private final String network;
  private final StepSettings settings;
  private int steps;
  private BitSet previous = new BitSet();
  private long values;
  private long isolated;
  private boolean judged;
  private boolean saidAggregated;
  private int mostSensors;

  TimingNotes(String network, StepSettings settings) {
    this.network = network;
    this.settings = settings;
  }

  /** A sensor has sent a second, different value in a step. */
  void onRepeat(String sensor, Outcomes out) {
    if (!saidAggregated && settings.aggregate() == Aggregate.AUTO && settings.hold().isZero()) {
      saidAggregated = true;
      out.note(
          "%s: %s sent several readings in one step, which become one value; --aggregate says how, and --step sets the grid"
              .formatted(network, sensor));
    }
  }

  /** A step closed with values of the sensors of these numbers. */
  void onStep(BitSet present, Outcomes out) {
    if (judged) {
      return;
    }
    values += present.cardinality();
    previous.and(present);
    isolated += present.cardinality() - previous.cardinality();
    previous = present;
    if (++steps == STEPS) {
      judge(out);
    }
  }

  /** Looks for two spellings of one name whenever the network has grown. */
  void onSensors(List<String> names, Outcomes out) {
    if (names.size() > mostSensors) {
      String twins = Spelling.twinsAmong(names);
      mostSensors = twins == null ? names.size() : Integer.MAX_VALUE;
      if (twins != null) {
        out.note(network + ": " + twins);
      }
    }
  }

  /** Judges the steps so far, unless that has been done. */
  void judge(Outcomes out) {
    if (!judged
        && settings.hold().isZero()
        && steps >= MIN_STEPS
        && isolated > MAX_ISOLATED_SHARE * values) {
      out.note(
          network
              + ": its sensors often skip steps, whose values are filled in. If they report only on"
              + " change, give --step and --hold, such as --step 5m --hold 6h");
    }
    judged = true;
  }
}
