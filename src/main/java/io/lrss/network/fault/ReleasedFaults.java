package io.lrss.network.fault;

import static io.lrss.network.StoredValues.readNames;
import static io.lrss.network.StoredValues.readTime;
import static io.lrss.network.fault.TrustedHistory.LENGTH;

import io.lrss.network.Alert;
import io.lrss.network.StateVersion;
import io.lrss.network.fault.Signature.Form;
import io.lrss.network.incident.IncidentLog;
import io.lrss.network.incident.OpenIncident;
import io.lrss.network.sensor.PerSensor;
import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SensorTable;
import io.lrss.network.sensor.Series;
import java.io.DataInput;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Takes over from an earlier release. Format 2 has the same blocks and the open faults, and format
 * 1 has no fault detector. Both have the window, which gives the latest steps. The layout is
 * frozen.
 */
final class ReleasedFaults {
  private static final List<Alert.Kind> KINDS =
      List.of(
          Alert.Kind.OFFSET,
          Alert.Kind.DRIFT,
          Alert.Kind.GAIN,
          Alert.Kind.NOISE,
          Alert.Kind.OUT_OF_RANGE,
          Alert.Kind.DISAGREES);

  private static final int CLOCK_BYTES = 12 + 8 + 40 * 8;
  private static final int RANGE_CHECK_BYTES = 1 + 4 + 8 + 2 + 4 * 4;
  private static final int PAST_ERROR_AND_OPEN_BLOCK_BYTES = 5 * 4 + 2 * 9;
  private static final int PREDICTOR_BYTES = 2 + 3 * 4 + 1 + 4;
  private static final int RECURRENCE_BYTES = 8 + 4 + 4;

  private record Found(
      Alert.Kind kind,
      Alert.Kind tested,
      boolean slow,
      long onset,
      Instant since,
      double score,
      double size,
      double error,
      List<String> neighbours,
      @Nullable Instant fired) {}

  private ReleasedFaults() {}

  /** Reads the fault detector of format 2, and returns its count of steps. */
  static long read(
      DataInput in, SensorTable table, IncidentLog log, PerSensor<CheckedSensor> sensors)
      throws IOException {
    if (StateVersion.read(in) != StateVersion.V2) {
      throw new IOException("its fault detector is damaged");
    }
    long count = in.readLong();
    // Its thresholds counted against another allowance, so the surplus is skipped too.
    skip(in, CLOCK_BYTES + 8);
    for (String id : readNames(in)) {
      CheckedSensor sensor =
          sensors.of(Objects.requireNonNullElse(table.byId(id), table.bySlot(Sensor.NONE)));
      Found found = in.readBoolean() ? readFault(in) : null;
      double origin = in.readDouble();
      sensor.history.origin = Double.isNaN(origin) ? 0 : origin;
      skip(in, 2 * 8);
      sensor.wasNegative = in.readBoolean();
      skip(in, RANGE_CHECK_BYTES);
      Reference recent = readScale(in, sensor.history.shortBlocks, true);
      Reference older = readScale(in, sensor.history.longBlocks, false);
      skip(in, in.readByte() * RECURRENCE_BYTES);
      if (found != null && found.fired != null && !sensor.sensor.isRetired()) {
        reopen(sensor, found, found.fired, found.slow ? older : recent, log, count);
      }
    }
    return count;
  }

  private static Found readFault(DataInput in) throws IOException {
    Alert.Kind kind = KINDS.get(in.readByte());
    Alert.Kind tested = KINDS.get(in.readByte());
    boolean slow = in.readByte() > 0;
    long onset = in.readLong();
    Instant since = readTime(in);
    double score = in.readDouble();
    skip(in, 8);
    Found found =
        new Found(
            kind,
            tested,
            slow,
            onset,
            since,
            score,
            in.readDouble(),
            in.readDouble(),
            readNames(in),
            in.readBoolean() ? readTime(in) : null);
    skip(in, 8 + 4 + 8);
    return found;
  }

  /** Reads the blocks, and what the model knew of the sensor alone. */
  private static @Nullable Reference readScale(DataInput in, float[] blocks, boolean hasRoughness)
      throws IOException {
    int first = in.readUnsignedByte();
    for (int t = first; t < LENGTH; t++) {
      blocks[t] = in.readFloat();
    }
    skip(in, (hasRoughness ? 2 * (LENGTH - first) : 0) + PAST_ERROR_AND_OPEN_BLOCK_BYTES);
    if (!in.readBoolean()) {
      return null;
    }
    skip(in, in.readByte() * PREDICTOR_BYTES);
    float mean = in.readFloat();
    float sd = in.readFloat();
    skip(in, 8 * 4);
    Reference.Fit fit =
        new Reference.Fit(0.8f * sd, 0, 1, 64, in.readFloat(), in.readFloat(), 24, false);
    skip(in, 12 * 4);
    return new Reference(List.of(), new float[] {mean}, new float[] {sd}, new float[] {1}, fit);
  }

  private static void skip(DataInput in, int bytes) throws IOException {
    in.readFully(new byte[bytes]);
  }

  private static void reopen(
      CheckedSensor sensor,
      Found found,
      Instant fired,
      @Nullable Reference alone,
      IncidentLog log,
      long count) {
    double slope = found.size - 1;
    Signature signature =
        switch (found.tested) {
          case GAIN ->
              found.kind == Alert.Kind.GAIN && alone != null
                  ? new Signature(Form.GAIN_ABOUT_LEVEL, -slope * alone.mean(), slope)
                  : new Signature(Form.ERRATIC, found.error, 0);
          case NOISE -> new Signature(Form.NOISE, found.error, 0);
          case OUT_OF_RANGE -> new Signature(Form.ERRATIC, found.error, 0);
          default -> new Signature(Form.OFFSET, found.error, 0);
        };
    Fault fault = new Fault();
    FittedFault finding = new FittedFault(signature, 0, found.error, 0, 0, 0, found.score);
    Episode episode = new Episode(sensor.history, finding, found.onset, count);
    boolean jumped =
        !found.slow
            && (found.tested == Alert.Kind.OFFSET || found.tested == Alert.Kind.OUT_OF_RANGE);
    episode.firstJump = jumped ? found.error : 0;
    episode.slow = found.slow;
    episode.confirmation.sure = true;
    fault.episode = episode;
    fault.episodes = 1;
    fault.onset = found.onset;
    fault.note(finding);
    Alert.Affected affected =
        new Alert.Affected(
            sensor.sensor.id(), found.score, List.of(), List.of(), found.size, found.neighbours);
    fault.incident =
        log.reopen(
            fired,
            new OpenIncident.Report(found.kind, found.since, found.score, List.of(affected)),
            List.of(sensor.sensor));
    sensor.fault = fault;
    // It serves if too few blocks from before the fault are left for a fit.
    sensor.reference = alone;
  }

  /**
   * Fills in a sensor's latest steps from the window, up to the one before the newest.
   *
   * @param withBlocks whether the blocks must be made from them too
   */
  static void resume(CheckedSensor sensor, long count, boolean withBlocks) {
    Series series = sensor.sensor.series();
    TrustedHistory history = sensor.history;
    long first = Math.max(series.first(), series.newest() - LENGTH);
    long kept = series.keptAtOrBefore(series.newest());
    double level = kept < 0 ? history.origin : series.kept(kept);
    if (withBlocks || (sensor.fault == null && Math.abs(history.origin) > 1e4 * Math.abs(level))) {
      // Blocks that were kept relative to a wild first reading have lost their digits.
      history.keepLatest(0, count);
      history.origin = level;
    }
    for (long step = first; step < series.newest(); step++) {
      boolean usable = sensor.sensor.isComparable() && series.cause(step) != Series.Cause.STUCK;
      float value = history.relative(usable ? series.sent(step) : Double.NaN);
      sensor.wasNegative |= sensor.fault == null && series.kept(step) < 0;
      if (withBlocks) {
        history.add(value, count - (series.newest() - 1 - step));
      } else {
        TrustedHistory.push(history.steps, value);
      }
    }
    sensor.readings =
        sensor.sensor.isComparable() ? Math.max(0, series.newest() - sensor.sensor.joinedAt()) : 0;
    sensor.learnedTo = count;
    Episode episode = sensor.episode();
    if (episode != null) {
      System.arraycopy(history.steps, 0, episode.readings, 0, LENGTH);
      history.forgetLatest(count - episode.onset, count);
    }
  }
}
