package io.lrss.flink;

import io.lrss.kafka.AnnotationLog;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides when each record of the annotations topic has its turn among the steps.
 *
 * <p>Its turn comes as soon as it is read, and {@link HeldEvents} makes that place last. But a job
 * that resumes may be repeating results that went out without the annotation. So until it has
 * caught up, an annotation goes only before readings that were written well after it. No earlier
 * run can have passed those in ignorance, since each reads the annotations up to a reading's time
 * of writing before it takes that reading's step.
 */
final class AnnotationPlacement {
  /** The timestamp of a step that no live reading has closed. */
  static final long NO_TIMESTAMP = Long.MIN_VALUE;

  /** How far the annotations may lag the readings. It is seldom reached, so steps seldom wait. */
  private static final long MAX_LAG_MILLIS = 1000;

  /** That lag, and two seconds by which the clocks of producers, brokers and the job may differ. */
  static final long MARGIN_MILLIS = MAX_LAG_MILLIS + 2000;

  /** A restored {@link IdleNote} takes effect within this long of catching up. */
  private static final long SETTLING_MILLIS = 1000;

  private final AnnotationLog log;
  private final boolean inWritingOrder;
  private final LongSupplier clock;
  private boolean mayRepeat;
  private long firstWatermark = Long.MAX_VALUE;

  /**
   * Places the records of a log.
   *
   * @param resumed whether the job starts from a checkpoint or a savepoint
   * @param inWritingOrder whether readings come in the order of writing, as from a single reader
   */
  AnnotationPlacement(
      AnnotationLog log, boolean resumed, boolean inWritingOrder, LongSupplier clock) {
    this.log = log;
    this.inWritingOrder = inWritingOrder;
    this.clock = clock;
    mayRepeat = resumed;
  }

  /** Takes the time for which the job has been up to date, on its {@link IdleClock}. */
  void onWatermark(long listened) {
    firstWatermark = Math.min(firstWatermark, listened);
    mayRepeat &= listened - firstWatermark < SETTLING_MILLIS;
  }

  /**
   * The next record whose turn comes before a step, or null.
   *
   * @param writtenAt Kafka's timestamp of the reading that closed the step
   */
  AnnotationLog.@Nullable Entry poll(long writtenAt) throws InterruptedException {
    boolean isTimed = inWritingOrder && writtenAt >= 0;
    if (isTimed) {
      log.awaitReadUpTo(Math.min(writtenAt, clock.getAsLong()) - MAX_LAG_MILLIS);
    }
    AnnotationLog.Entry next = log.entries().peek();
    boolean isDue =
        next != null && (!mayRepeat || (isTimed && next.writtenAt() + MARGIN_MILLIS < writtenAt));
    return isDue ? log.entries().remove() : null;
  }
}
