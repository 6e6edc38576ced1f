package io.lrss.format.message;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Compares a stretch of a feed's records, now and then, for signs that its sensors are misnamed. It
 * only gives notes: a name must not depend on which other records a decoder happens to have seen.
 */
final class NamingWatch {
  private static final int MAX_SAMPLES = 4096;
  private static final int FIRST_JUDGED_SAMPLES = 64;

  /** Records between two stretches, which keep the cost far below that of parsing. */
  private static final int RESTING_RECORDS = 1_000_000;

  /** One value, with its time in seconds. */
  record Sample(Naming naming, String network, String sensor, double time, double value) {}

  /** What seems wrong, and the flag that would mend it. */
  record Doubt(String text, String cure) {}

  private final DecodeListener listener;
  private final List<List<Sample>> records = new ArrayList<>();
  private final AtomicLong resting = new AtomicLong();
  private int samples;
  private int judgeAt = FIRST_JUDGED_SAMPLES;

  NamingWatch(DecodeListener listener) {
    this.listener = listener;
  }

  /** Whether it wants samples of the next record. */
  boolean wantsNext() {
    return resting.getAndDecrement() <= 0;
  }

  synchronized void add(List<Sample> record) {
    if (resting.get() > 0) {
      return;
    }
    records.add(record);
    samples += Math.max(1, record.size());
    if (samples >= judgeAt) {
      judgeAt = Math.min(2 * samples, MAX_SAMPLES);
      judge(false);
    }
    if (samples >= MAX_SAMPLES) {
      rest(RESTING_RECORDS);
    }
  }

  /** The feed has ended, so a name that has not come again never will. */
  synchronized void finish() {
    judge(true);
  }

  private void judge(boolean ended) {
    Optional<Doubt> doubt = SerialNames.among(records, ended).or(() -> SharedNames.among(records));
    if (doubt.isPresent()) {
      listener.note(doubt.get().text() + ", set " + doubt.get().cure());
      listener.suggested(doubt.get().cure());
      rest(Long.MAX_VALUE);
    }
  }

  private void rest(long count) {
    resting.set(count);
    records.clear();
    samples = 0;
    judgeAt = MAX_SAMPLES;
  }
}
