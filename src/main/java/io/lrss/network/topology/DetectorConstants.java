package io.lrss.network.topology;

/**
 * The numbers of the topology detector. Each name ends in its unit: a "scale" is a sensor's usual
 * innovation, and a "spread" the mean absolute error of its regression. Each number is one of:
 *
 * <ul>
 *   <li>derived from the model;
 *   <li>fitted, by the rates of planted changes found and of false alarms, on brittany-temperature,
 *       ireland-wind, beijing-pm25, simulated networks and the share prices of the R package huge;
 *   <li>chosen, to bound cost or extremes, and not fitted.
 * </ul>
 */
final class DetectorConstants {
  private DetectorConstants() {}

  /** Turning readings into standardised innovations. */
  static final class Innovation {
    /** Carried to the next step, so that a front one step late still matches. Fitted. */
    static final double CARRY_OVER_SHARE = 0.6;

    /** Without it, one jump would echo for long enough to look lasting. Fitted. */
    static final double MAX_CARRIED_SCALES = 3;

    /** Innovations are clipped to this. Chosen. */
    static final double MAX_SIZE_SCALES = 20;

    /** What a standardised innovation approaches. Fitted. */
    static final double SOFT_LIMIT_SCALES = 2.5;

    /** Of the running scale. Fitted. */
    static final int SCALE_MEMORY_STEPS = 16;

    /** Of the recent size, which shows a change of unit. Fitted. */
    static final int SIZE_MEMORY_STEPS = 8;

    /** Recent size over scale, or its inverse, that means a new unit. Fitted. */
    static final double MAX_SIZE_RATIO = 5;

    /** Bounds what one step adds to a running scale. Chosen. */
    static final double MAX_UPDATE_SCALES = 4;

    /** No change is measured across a longer gap. Chosen. */
    static final int MAX_GAP_STEPS = 2;

    /** Less than this share of the usual second difference is a straight line. Fitted. */
    static final double MAX_LINE_CURVATURE_SHARE = 0.03;

    /** Keeps a step at which almost nothing moves from being magnified. Fitted. */
    static final double MIN_ACTIVITY_SCALES = 0.3;

    /** Weakens the pull of the network's activity on a sensor's scale. Fitted. */
    static final double ACTIVITY_DIVISOR = 3;

    /** Above this lag-1 autocorrelation, part of the last change is subtracted. Fitted. */
    static final double MAX_AUTOCORRELATION = 0.75;

    /** Below this one, more is carried over. Fitted. */
    static final double MIN_AUTOCORRELATION = 0.6;

    /** With more, a spell of weather looks like a lasting change. Fitted. */
    static final double MAX_EXTRA_CARRY_OVER_SHARE = 0.2;

    /** Feedback per step while the discount is positive. Fitted. */
    static final double DISCOUNT_GAIN = 0.1;

    /** Feedback per step while it is negative. Fitted. */
    static final double CARRY_OVER_GAIN = 0.02;

    /** How far below 0 the first gain hands over to the second. Chosen. */
    static final double HANDOVER_DISCOUNT = 0.001;

    private Innovation() {}
  }

  /** The reference graph, and the regression of each sensor on its neighbours there. */
  static final class Regression {
    /** Innovations kept for a fit: a power of two, and part of the stored format. Chosen. */
    static final int HISTORY_STEPS = 512;

    /** Since it joined or changed, for which a sensor is fitted more often. Chosen. */
    static final int YOUNG_STEPS = 300;

    /** What a pair without an edge weighs, times its correlation. An edge weighs about 1/6. */
    static final double UNLINKED_WEIGHT = 0.02;

    /** Between fits; a quarter of it while the sensor is young. Chosen. */
    static final int REFIT_INTERVAL_STEPS = 64;

    /** Left out of a fit, so that it does not learn a change before it is found. Fitted. */
    static final int HELD_BACK_STEPS = 32;

    /** With readings, for a fit. Fitted. */
    static final int MIN_FIT_STEPS = 50;

    /** Neighbours in one regression. Fitted. */
    static final int MAX_PREDICTORS = 8;

    /** A neighbour that is silent for longer is not used. Chosen. */
    static final int MAX_PREDICTOR_SILENCE_STEPS = 16;

    /** In squared scales. Fitted. */
    static final double RIDGE_PER_STEP = 0.1;

    /** Smaller errors are not worth an alert. Fitted. */
    static final double MIN_SPREAD_SCALES = 0.03;

    /** Of the errors, at lag 1, that the thresholds allow for. Derived: a random walk's. */
    static final double BASE_AUTOCORRELATION = 0.5;

    /** What standing in for missing neighbours may add to the error. Fitted. */
    static final double MAX_IMPUTATION_ERROR_SPREADS = 0.6;

    /** Makes a loss between two near-perfect fits count for little. Fitted. */
    static final double MAX_CORRELATION = 0.99;

    /** Of its edge weight, for a sensor to count as next to a change. Fitted. */
    static final double MIN_ADJACENT_SHARE = 0.05;

    private Regression() {}
  }

  /** The likelihood ratio of a swap, and the search for pairs. */
  static final class Swap {
    /** Suspects that are compared with all other sensors. Chosen. */
    static final int SEARCHES_PER_STEP = 3;

    /** Neighbours of each sensor that are searched before its alert fires. Chosen. */
    static final int SEARCHES_BEHIND = 4;

    /** Between searches for a sensor that stays suspect. Chosen. */
    static final int SEARCH_INTERVAL_STEPS = 12;

    /** Per step, of the CUSUM that ranks the suspects. Fitted. */
    static final double CUSUM_DECAY = 0.97;

    /** Subtracted from each error. Fitted. */
    static final double CUSUM_DRIFT_SPREADS = 1.1;

    /** Bounds each error. Chosen. */
    static final double CUSUM_MAX_ERROR_SPREADS = 5;

    /** A lower score is chance, and counts as none. Fitted. */
    static final double MIN_LOG_ODDS = 3;

    /** An error of e spreads has a density of (1 + this e²)^-exponent. Fitted. */
    static final double DENSITY_SHARPNESS = 0.3;

    /** Derived: that of Student's t with two degrees of freedom. */
    static final double DENSITY_EXPONENT = 1.5;

    /** From one sensor at one step. Fitted. */
    static final double MAX_STEP_ODDS = 4;

    /** The scan for an onset stops at these odds. Chosen. */
    static final double MIN_SCAN_ODDS = 0.15;

    /** Per step before the onset, for a swap to count in full. Fitted. */
    static final double MIN_DISTINCT_LOG_ODDS = 0.2;

    /** Over which that is measured. Chosen. */
    static final int DISTINCTNESS_STEPS = 300;

    /** Fewer with readings count as this many. Chosen. */
    static final int MIN_DISTINCTNESS_STEPS = 30;

    /** Mean error of the swapped fit that still counts in full. Fitted. */
    static final double MAX_SWAPPED_ERROR_SPREADS = 1.5;

    /**
     * A sensor this opposed to its own regression, in Fisher's z, has not swapped. Fitted on the
     * field networks.
     */
    static final double MAX_OPPOSITION_Z = 0.4;

    /** Of the steps, in which one sensor must read higher to count as above the other. Chosen. */
    static final double MIN_ORDER_SHARE = 0.9;

    /**
     * Times the threshold, for a swap of two opposed sensors that keep their order. That is not
     * ruled out, since they may have taken their own offsets with them. Chosen.
     */
    static final double LOCAL_EVENT_FACTOR = 2.5;

    /** Of sensors that miss by over a spread, for evidence to count in full. Fitted. */
    static final double MAX_TRUSTED_MISFIT_SHARE = 0.5;

    /** The share at which it counts for nothing. Fitted. */
    static final double MAX_MISFIT_SHARE = 0.75;

    /** For which a swap must have been undone. Fitted. */
    static final int MIN_RETURN_STEPS = 20;

    /** Of its usual correlation, that each sensor must have regained. Fitted. */
    static final double MIN_RETURN_SHARE = 0.6;

    /** From its onset, in which a weak swap holds other findings back. Fitted. */
    static final int MAX_PRECEDENCE_STEPS = 30;

    /** Unsuspected neighbours that decide between two swaps. Fitted. */
    static final int MAX_CONTROL_NEIGHBOURS = 6;

    private Swap() {}
  }

  /** The loss of a sensor's correlation with its regression. */
  static final class Decoupling {
    /** Between tests of one sensor. Chosen. */
    static final int INTERVAL_STEPS = 10;

    /** Between the onsets that are tried. Chosen. */
    static final int ONSET_INTERVAL_STEPS = 6;

    /** In the shortest stretch that is tested. Fitted. */
    static final int MIN_STEPS = 30;

    /** Of its correlation; with less, a sensor follows nobody. Fitted. */
    static final double MIN_RETAINED_SHARE = 0.7;

    /** A sensor that has retained less is compared with others. Chosen, to bound the cost. */
    static final double MAX_SEARCHED_SHARE = 0.7;

    /**
     * The fault detector has this long to find one sensor late or flipped, and so to explain it.
     */
    static final int MIN_LONE_STEPS = 64;

    /** Independent steps that count for nothing, as too few for a correlation. Fitted. */
    static final int DISCOUNTED_STEPS = 10;

    /** Of its usual correlation, that a sensor must have regained. Fitted. */
    static final double MIN_RETURN_SHARE = 0.8;

    /** Over which that is measured. Fitted. */
    static final int RETURN_STEPS = 45;

    private Decoupling() {}
  }

  /** Changes that several sensors do not share with their neighbours. */
  static final class Burst {
    /** In one test, and part of the stored format. Chosen. */
    static final int BLOCK_STEPS = 16;

    /** From the end of a block until it may fire. Derived: a swap needs ten. */
    static final int DELAY_STEPS = 14;

    /** Of a sensor's usual size of change. Chosen. */
    static final int MEMORY_STEPS = 400;

    /** With readings, before that size is known. Chosen. */
    static final int MIN_STEPS = 64;

    /** Of a change's variance, however close the neighbour. Fitted. */
    static final double MIN_UNEXPLAINED = 0.01;

    /** What a change approaches, in its sensor's usual size. Chosen. */
    static final double MAX_SCALES = 50;

    /** Of one step's standardised residual. Fitted. */
    static final double MAX_SQUARE = 100;

    /** That must stand out together. Fitted. */
    static final int MIN_SENSORS = 3;

    /** The bar: about 0.2 false alerts in 1,000 steps of nineteen real networks. Fitted. */
    static final double DEVIATIONS = 3;

    /** Added to the statistic's mean deviation, for a very regular network. Fitted. */
    static final double MIN_DEVIATION = 0.1;

    /** Of the statistic's mean and deviation, and the fewest that tell them. Chosen. */
    static final int MEMORY_BLOCKS = 64;

    static final int MIN_BLOCKS = 7;

    /** A burst is over after so many blocks under so many deviations. Chosen. */
    static final int CALM_BLOCKS = 4;

    static final double CALM_DEVIATIONS = 1.5;

    /** Of the median residual, for a sensor to be named; and the most that are. Chosen. */
    static final double NAMED_SIZE = 3;

    static final int MAX_SUSPECTS = 20;

    private Burst() {}
  }

  /** When an incident fires, and when it ends. */
  static final class Alarm {
    /** Over which evidence adds up: a power of two, and part of the stored format. Chosen. */
    static final int EVIDENCE_STEPS = 128;

    /** From the first graph until alerts may fire. Fitted. */
    static final int WARM_UP_STEPS = 200;

    /** That a change must have lasted, however strong it looks. Fitted. */
    static final int MIN_CHANGE_STEPS = 10;

    /** For which a change must fill the window to become the reference. Chosen. */
    static final int SETTLING_STEPS = 100;

    /** The lowest threshold is this plus the logarithm of the number of sensors. Fitted. */
    static final double BASE_LOG_ODDS = 11;

    /** The threshold stays this far above a multiple of the mean score. Fitted. */
    static final double MARGIN_LOG_ODDS = 8;

    /** That multiple. Fitted on the field networks. */
    static final double MEAN_SCORE_FACTOR = 1.4;

    /** Of that mean. Chosen. */
    static final int MEAN_SCORE_MEMORY_STEPS = 1000;

    /** False alarms fall about as this power of the threshold. Fitted. */
    static final double TAIL_EXPONENT = 8;

    /** For each incident over the allowance. Derived from the tail: it halves the rate. */
    static final double RAISE_SHARE = 0.1;

    /** By which estimates of one onset differ. Fitted. */
    static final int MAX_ONSET_ERROR_STEPS = 12;

    /** An incident with this many takes in whatever follows. Fitted. */
    static final int MIN_NETWORK_WIDE_SENSORS = 5;

    /** So does one since whose onset this share of all sensors has missed; 0.4 is usual. Fitted. */
    static final double MIN_NETWORK_WIDE_MISFIT = 0.6;

    /** Of the sensors that joined an incident later, for it to be undone. Chosen. */
    static final double MAX_UNRETURNED_SHARE = 0.25;

    private Alarm() {}
  }

  /** What an alert names. None of these decides whether it fires. */
  static final class Naming {
    /** Of a sensor's edge weight. Chosen. */
    static final double MIN_EDGE_SHARE = 0.03;

    /** Between an edge's shares at the two sensors of a swap. Chosen. */
    static final double MIN_SWAP_EDGE_RATIO = 1.5;

    /** Of the former correlation, that a lost neighbour keeps. Chosen. */
    static final double MAX_LOST_SHARE = 0.6;

    /** In Fisher's z and as a share of the usual one, for a gained neighbour. Chosen. */
    static final double MIN_GAINED_Z = 0.4;

    /**
     * Of each sensor with the other's regression, in Fisher's z, for a swap to be named. Fitted on
     * the field networks.
     */
    static final double MIN_SWAP_Z = 0.7;

    /** The same for how well that regression explained its own sensor. Fitted likewise. */
    static final double MIN_SWAP_FIT_Z = 1.2;

    /** Evidence that took longer to gather does not name a swap. Fitted likewise. */
    static final int MAX_SWAP_STEPS = 30;

    /** For a correlation between two sensors. Chosen. */
    static final int MIN_STEPS = 10;

    private Naming() {}
  }
}
