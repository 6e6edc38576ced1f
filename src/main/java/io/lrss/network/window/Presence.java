package io.lrss.network.window;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Instant;

/** How long one sensor has sent nothing, against how often it usually reports. */
final class Presence {
  /** A sensor that is slower than its network is silent once it has missed this many turns. */
  private static final int MISSED_TURNS = 3;

  private long missed;
  private long lastGap;
  private long usualGap;
  private Instant since = Instant.EPOCH;

  void heard() {
    // The lesser of two gaps in a row, so that one outage is not taken for a habit.
    usualGap = Math.min(lastGap, missed);
    lastGap = missed;
    missed = 0;
  }

  void notHeard(Instant time) {
    if (missed++ == 0) {
      since = time;
    }
  }

  /** Steps since the latest reading. */
  long missed() {
    return missed;
  }

  /** The first step of the latest gap. */
  Instant since() {
    return since;
  }

  boolean isSilent(int silentAfter) {
    return missed >= silentAfter && missed > MISSED_TURNS * usualGap;
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(missed);
    out.writeLong(lastGap);
    out.writeLong(usualGap);
    StoredForm.writeTime(since, out);
  }

  void read(DataInput in) throws IOException {
    missed = in.readLong();
    lastGap = in.readLong();
    usualGap = in.readLong();
    since = StoredForm.readTime(in);
  }
}
