package io.lrss.network;

import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One step with the noise taken out and the gaps filled, in the sensors' own units.
 *
 * @param values one for each sensor, all finite
 * @param raw what each sensor sent, NaN where it sent nothing
 * @param imputed whether each value was filled in because its reading was missing or left out
 * @param error the standard error of each filled value, NaN for the others
 * @param expected what each sensor with a firing fault should be reading, NaN for the others
 * @param expectedError the standard error of each of those
 * @param flags the quality of each reading
 * @param reasons why each flag is not {@link Flag#GOOD}, such as {@code spike} or a fault's kind;
 *     null for the good
 * @param incidents the id of the incident that flags each sensor, or null
 * @param unfilled the sensors that have no value, because they have no reading in the window to
 *     fill from. They follow the others in {@code raw}, {@code flags}, {@code reasons} and {@code
 *     incidents}.
 */
public record DenoisedStep(
    String network,
    Instant time,
    List<String> sensors,
    double[] values,
    double[] raw,
    boolean[] imputed,
    double[] error,
    double[] expected,
    double[] expectedError,
    Flag[] flags,
    @Nullable String[] reasons,
    @Nullable String[] incidents,
    List<String> unfilled) {

  /** A step in which every sensor has a value. */
  public DenoisedStep(
      String network,
      Instant time,
      List<String> sensors,
      double[] values,
      double[] raw,
      boolean[] imputed,
      double[] error,
      double[] expected,
      double[] expectedError,
      Flag[] flags,
      @Nullable String[] reasons,
      @Nullable String[] incidents) {
    this(
        network,
        time,
        sensors,
        values,
        raw,
        imputed,
        error,
        expected,
        expectedError,
        flags,
        reasons,
        incidents,
        List.of());
  }

  /** A step whose readings are all flagged good. */
  public DenoisedStep(
      String network,
      Instant time,
      List<String> sensors,
      double[] values,
      double[] raw,
      boolean[] imputed,
      double[] error,
      double[] expected,
      double[] expectedError) {
    this(
        network,
        time,
        sensors,
        values,
        raw,
        imputed,
        error,
        expected,
        expectedError,
        Collections.nCopies(values.length, Flag.GOOD).toArray(new Flag[0]),
        new String[values.length],
        new String[values.length]);
  }

  /** A step whose arrays are still to be filled. */
  public static DenoisedStep blank(
      String network, Instant time, List<String> sensors, List<String> unfilled) {
    int count = sensors.size();
    int all = count + unfilled.size();
    double[] none = new double[count];
    Arrays.fill(none, Double.NaN);
    return new DenoisedStep(
        network,
        time,
        sensors,
        new double[count],
        new double[all],
        new boolean[count],
        none,
        none.clone(),
        none.clone(),
        new Flag[all],
        new String[all],
        new String[all],
        unfilled);
  }

  /** The quality of a reading, as QARTOD grades it. */
  public enum Flag {
    GOOD(1),
    NOT_EVALUATED(2),
    SUSPECT(3),
    BAD(4),
    MISSING(9);

    private final int code;

    Flag(int code) {
      this.code = code;
    }

    /** QARTOD's number. */
    public int code() {
      return code;
    }
  }
}
