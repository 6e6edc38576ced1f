package io.lrss.network.denoise;

import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SensorTable;
import io.lrss.network.state.Section;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one sensor's next output takes over from its last. */
final class SensorOutput {
  final Sensor sensor;

  /** What the {@link TemporalSmoother} made of it in the latest denoised step, or NaN. */
  double lastSmoothed = Double.NaN;

  /** What fills its present gap, once that is a long one. */
  @Nullable GapModel gapModel;

  SensorOutput(Sensor sensor) {
    this.sensor = sensor;
  }

  void store(Section state, SensorTable table) {
    lastSmoothed = state.field("lastSmoothed", lastSmoothed);
    gapModel =
        state.optional(
            "gapModel",
            gapModel,
            () -> new GapModel(List.of(), 0, 0, 0, 0, 0, 0, 0),
            (model, own) -> model.store(own, table));
  }
}
