package io.lrss.format.message;

import io.lrss.network.Reading;
import io.lrss.network.Rejection;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one record holds: at least one reading, or else a rejection of the whole record.
 *
 * @param readings one for each network and time in the record, in the record's order
 */
public record Decoded(List<Entry> readings, @Nullable Rejection rejection) {

  /**
   * A reading of the record.
   *
   * @param laterTime null, unless the time had no offset and falls in the hour that repeats when
   *     clocks go back. The reading then bears the earlier of its two meanings and this is the
   *     later: only the network's own history can choose between them.
   */
  public record Entry(Reading reading, @Nullable Instant laterTime) {}
}
