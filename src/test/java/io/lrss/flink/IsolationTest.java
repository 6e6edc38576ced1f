package io.lrss.flink;

import static io.lrss.settings.Topic.DENOISED;
import static io.lrss.settings.Topic.REJECTED;
import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.flink.Operators.Machine;
import io.lrss.flink.Operators.Snapshot;
import io.lrss.network.Reading;
import io.lrss.settings.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.runtime.state.StateBackend;
import org.apache.flink.runtime.state.hashmap.HashMapStateBackend;
import org.apache.flink.state.rocksdb.EmbeddedRocksDBStateBackend;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One network that is too large or too slow, beside one that is neither. */
class IsolationTest {
  private static final Machine TINY = Machine.withHeap(12 << 20);

  /** The long window makes it large for the heap, and leaves it quick to solve while it fills. */
  private final Settings settings =
      Settings.DEFAULTS.with("step", "1h").withFor("big", "window", "4000");

  private final List<Reading> rows =
      Stream.concat(Traffic.rows("big", 60, 30).stream(), Traffic.rows("small", 5, 30).stream())
          .sorted(Comparator.comparing(Reading::time))
          .toList();

  private final Outputs outputs = new Outputs();

  /** A second passes between any two looks at the CPU's time. */
  private static final class SlowClock implements SlowNetworks.Clock {
    private static final long serialVersionUID = 1L;
    private long nanos;

    @Override
    public long wall() {
      return nanos;
    }

    @Override
    public long cpu(long thread) {
      nanos += Duration.ofSeconds(1).toNanos();
      return nanos;
    }
  }

  private static StateBackend backend(boolean rocksDb) {
    return rocksDb ? new EmbeddedRocksDBStateBackend() : new HashMapStateBackend();
  }

  private Outputs unbroken() throws Exception {
    Outputs all = new Outputs();
    try (Operators job = new Operators(settings, all, null)) {
      job.send(rows);
      job.endInput();
    }
    return all;
  }

  @Test
  void aNetworkThatDoesNotFitIsRefusedByNameAndAlikeAfterACrash() throws Exception {
    Snapshot middle;
    try (Operators job = new Operators(settings, outputs, null, backend(false), TINY)) {
      job.send(rows.subList(0, 20));
      middle = job.checkpoint();
      job.send(rows.subList(20, 60));
      job.endInput();
    }
    Outputs again = new Outputs();
    try (Operators job = new Operators(settings, again, middle, backend(false), TINY)) {
      job.send(rows.subList(20, 60));
      job.endInput();
    }

    assertThat(outputs.of(DENOISED, "small")).isEqualTo(unbroken().of(DENOISED, "small"));
    assertThat(outputs.of(DENOISED, "big")).isEmpty();
    assertThat(outputs.of(REJECTED, "big"))
        .hasSize(30)
        .allSatisfy(
            rejection -> {
              assertThat(rejection.get("reason").asText()).isEqualTo("limit");
              assertThat(rejection.get("detail").asText()).contains("\"big\"", "heap", "-Xmx");
            });
    assertThat(again.of(REJECTED, "big"))
        .hasSizeGreaterThanOrEqualTo(20)
        .isSubsetOf(outputs.of(REJECTED, "big"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void stateFromALargerHeapIsSetAsideAndGoesOnWhenThereIsRoomAgain(boolean rocksDb)
      throws Exception {
    List<Reading> first = new ArrayList<>(rows.subList(0, 48));
    // This step is still open, and the silence closes it while its network is set aside.
    first.add(Traffic.firstValue(rows.get(48)));
    Snapshot state;
    try (Operators job = new Operators(settings, outputs, null, backend(rocksDb), Machine.REAL)) {
      job.send(first);
      state = job.checkpoint();
    }
    try (Operators job = new Operators(settings, outputs, state, backend(rocksDb), TINY)) {
      job.listen(10, true);
      job.send(rows.subList(49, 54));
      state = job.checkpoint();
    }

    assertThat(outputs.of(DENOISED, "big")).hasSize(24);
    assertThat(outputs.of(DENOISED, "small")).hasSize(27);
    assertThat(outputs.of(REJECTED, "big").stream().map(one -> one.get("detail").asText()))
        .hasSize(2)
        .allMatch(detail -> detail.contains("\"big\" is set aside"));

    try (Operators job = new Operators(settings, outputs, state, backend(rocksDb), Machine.REAL)) {
      job.send(rows.subList(54, 60));
      job.endInput();
    }

    assertThat(outputs.of(DENOISED, "big")).hasSize(28);
    assertThat(outputs.of(REJECTED, "big")).hasSize(2);
  }

  @Test
  void slowStepsLetABarrierPassAndThenGiveTheSameResults() throws Exception {
    Machine slow = new Machine(Machine.REAL.heap(), new SlowClock());
    Snapshot state;
    try (Operators job = new Operators(settings, outputs, null, backend(false), slow)) {
      job.send(rows);
      state = job.checkpoint();
    }
    assertThat(outputs.size()).as("before the barrier").isZero();

    try (Operators job = new Operators(settings, outputs, state, backend(false), slow)) {
      job.listen(5, true);
    }

    assertThat(outputs.all()).isEqualTo(unbroken().all());
  }
}
