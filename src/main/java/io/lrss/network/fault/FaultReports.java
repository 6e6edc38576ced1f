package io.lrss.network.fault;

import io.lrss.network.Alert;
import io.lrss.network.incident.OpenIncident.Report;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;

/**
 * Puts a finding in an operator's terms: its kind, its size in the sensor's unit, and who says so.
 */
final class FaultReports {
  private static final MathContext DIGITS = new MathContext(3);
  private static final int MAX_SENTENCE_NAMES = 2;

  /** An error of so many sds that follows no pattern, such as an error code, is out of range. */
  private static final double OUT_OF_RANGE_SDS = 12;

  /** A gain that is nearer to 1 does not describe the error. */
  private static final double MIN_GAIN_SLOPE = 0.25;

  private FaultReports() {}

  /**
   * The kind of a finding.
   *
   * @param gradual whether it is known not to have begun with a step
   */
  static Alert.Kind kind(FittedFault finding, Residuals rows, boolean gradual) {
    boolean wild = Math.abs(finding.error()) > OUT_OF_RANGE_SDS * rows.sd;
    Alert.Kind shift = gradual ? Alert.Kind.DRIFT : Alert.Kind.OFFSET;
    return switch (finding.form()) {
      case OFFSET ->
          wild && (finding.length() < 16 || isFlat(rows)) ? Alert.Kind.OUT_OF_RANGE : shift;
      case DRIFT -> Alert.Kind.DRIFT;
      case GAIN -> wild && isFlat(rows) ? Alert.Kind.OUT_OF_RANGE : Alert.Kind.GAIN;
      case GAIN_ABOUT_LEVEL ->
          wild && isFlat(rows)
              ? Alert.Kind.OUT_OF_RANGE
              : Math.abs(finding.signature().slope()) < MIN_GAIN_SLOPE
                  ? shift
                  : movesAsFitted(finding, rows)
                      ? Alert.Kind.GAIN
                      : finding.isStep() ? shift : Alert.Kind.DISAGREES;
      case DELAY -> Alert.Kind.DELAY;
      case CLIPPING -> Alert.Kind.CLIPPING;
      case NOISE -> Alert.Kind.NOISE;
      case SPIKES -> Alert.Kind.SPIKES;
      case ERRATIC -> wild ? Alert.Kind.OUT_OF_RANGE : Alert.Kind.DISAGREES;
    };
  }

  /** Whether a finding had no step at its onset, though one would have shown. */
  static boolean isGradual(FittedFault finding, Residuals rows) {
    boolean visible = Math.abs(finding.error()) > 3 * rows.stepScale[rows.size - 1];
    return rows.blocks
        || (finding.onsetEvidence() < 2.5 && finding.length() > 96)
        || (visible && !finding.isAbrupt() && finding.jump() / finding.error() < 0.4);
  }

  /** A gain near 0 also fits a sensor that moves as much as ever, but in a way of its own. */
  private static boolean movesAsFitted(FittedFault finding, Residuals rows) {
    int from = rows.size - 1;
    while (from > 0 && rows.at[from - 1] >= finding.onset()) {
      from--;
    }
    double gain = Math.abs(1 + finding.signature().slope());
    return LikelihoodRatio.spread(rows.reading, from, rows.size)
        < (2 * gain + 0.25) * LikelihoodRatio.spread(rows.prediction, from, rows.size);
  }

  private static boolean isFlat(Residuals rows) {
    return rows.reading[rows.size - 1] == rows.reading[rows.size - 2]
        && rows.reading[rows.size - 2] == rows.reading[rows.size - 3];
  }

  static Alert.Affected affected(
      CheckedSensor sensor,
      Alert.Kind kind,
      FittedFault finding,
      Residuals rows,
      double score,
      double stepSeconds) {
    Signature signature = finding.signature();
    double size =
        switch (kind) {
          case GAIN -> 1 + signature.slope();
          case DELAY -> signature.size() * stepSeconds;
          case CLIPPING -> sensor.history.origin + signature.size();
          case DRIFT ->
              signature.form() == Signature.Form.DRIFT ? signature.size() : finding.error();
          case OUT_OF_RANGE -> largestResidual(rows, finding.onset());
          default -> finding.error();
        };
    boolean aboutLevel =
        kind == Alert.Kind.GAIN && signature.form() == Signature.Form.GAIN_ABOUT_LEVEL;
    double about =
        aboutLevel ? sensor.history.origin - signature.size() / signature.slope() : Double.NaN;
    return new Alert.Affected(
        sensor.sensor.id(), score, List.of(), List.of(), size, rows.witnesses(sensor), about);
  }

  private static double largestResidual(Residuals rows, int onset) {
    double largest = 0;
    for (int i = 0; i < rows.size; i++) {
      largest =
          rows.at[i] >= onset && Math.abs(rows.residual[i]) > Math.abs(largest)
              ? rows.residual[i]
              : largest;
    }
    return largest;
  }

  static String firing(Report report) {
    Alert.Affected sensor = report.sensors().get(0);
    List<String> names =
        sensor.neighbours().subList(0, Math.min(MAX_SENTENCE_NAMES, sensor.neighbours().size()));
    String others = names.isEmpty() ? "its own past" : String.join(" and ", names);
    String imply = others + (names.size() > 1 ? " imply" : " implies");
    String size = number(Math.abs(sensor.size()));
    String side = sensor.size() > 0 ? " higher than " : " lower than ";
    return sensor.id()
        + " "
        + switch (report.kind()) {
          case OFFSET -> "reads " + size + side + imply;
          case DRIFT -> "has drifted, and now reads " + size + side + imply;
          case GAIN -> gain(sensor, imply);
          case NOISE -> "has noise of about " + size + " beyond what " + imply;
          case OUT_OF_RANGE -> "is far outside its usual range, and reads " + size + side + imply;
          case DELAY ->
              "is about "
                  + duration(Math.abs(sensor.size()))
                  + (sensor.size() > 0 ? " behind " : " ahead of ")
                  + others
                  + ": check its clock";
          case CLIPPING ->
              "does not get past "
                  + number(sensor.size())
                  + ", though "
                  + imply
                  + " that it should";
          case SPIKES -> "has recurring spikes, about " + size + side + imply;
          default -> "differs by about " + size + " from what " + imply;
        };
  }

  private static String gain(Alert.Affected sensor, String imply) {
    boolean aboutZero = Double.isNaN(sensor.about());
    double factor = sensor.size();
    if (Math.abs(factor) < 0.05) {
      return (aboutZero ? "reads about 0" : "hardly moves") + ", against what " + imply;
    }
    if (aboutZero) {
      return "reads "
          + number(factor)
          + " times what "
          + imply
          + (Math.abs(factor + 1) < 0.25 ? ": its sign is flipped" : "");
    }
    return "moves "
        + number(Math.abs(factor))
        + " times as far as "
        + imply
        + (factor < 0 ? ", and the other way" : "");
  }

  static String resolved(String id, Alert.Outcome outcome) {
    return id
        + switch (outcome) {
          case RECOVERED -> " reads as expected again";
          case ACCEPTED -> " has not been repaired, and its readings are now taken as normal";
          default -> " may still be wrong, but its neighbours can no longer tell";
        };
  }

  private static String duration(double seconds) {
    return seconds >= 2 * 86_400
        ? number(seconds / 86_400) + " days"
        : seconds >= 7200
            ? number(seconds / 3600) + " hours"
            : seconds >= 120 ? number(seconds / 60) + " minutes" : number(seconds) + " s";
  }

  private static String number(double value) {
    BigDecimal rounded = new BigDecimal(value).round(DIGITS).stripTrailingZeros();
    return Math.abs(rounded.scale()) > 12 ? rounded.toString() : rounded.toPlainString();
  }
}
