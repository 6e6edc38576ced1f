package io.lrss.export;

import java.util.function.BiConsumer;

/** What one incident makes of its sensor's rows, in hindsight. */
interface Revision {
  /** It flags no row outside this. */
  TimeSpan span();

  /** Hands over each row that it flags, with its place in the stretch. */
  void flag(SensorStretch stretch, BiConsumer<Integer, ExportRow> flagged);
}
