package io.lrss.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lrss.format.Excerpt;
import io.lrss.format.message.MessageWriter;
import io.lrss.format.message.ReadingDecoder;
import io.lrss.network.Arrival;
import io.lrss.network.Rejection;
import io.lrss.network.Rejection.Reason;
import io.lrss.network.Step;
import io.lrss.network.assembly.AssemblyRules;
import io.lrss.network.assembly.Outcomes;
import io.lrss.network.assembly.StepAssembler;
import io.lrss.network.window.WindowSettings;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import java.time.Duration;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The second stage: inputs into steps and rejections, with every reading counted. */
public final class Assembly implements Outcomes {
  /** A thousand networks with one kind of timing need not each say so. */
  private static final int MAX_NOTES = 10;

  /** Is told of each reading that {@link Admission} refuses. */
  public interface Refusals {
    void refused(String network, int sensors, String cause);
  }

  private final Admission admission;
  private final Refusals refusals;
  private final Consumer<StepEvent> stepEvents;
  private final Consumer<OutputRecord> rejections;
  private final MessageWriter writer = new MessageWriter();
  private final Counter records;
  private final Counter readings;
  private final Counter accepted;
  private final Counter duplicates;
  private final Counter steps;
  private final Map<Reason, Counter> rejected = new EnumMap<>(Reason.class);
  private final Set<String> notes = new LinkedHashSet<>();
  private final Set<String> refusalNotes = new LinkedHashSet<>();
  private boolean logsNotes;

  /** A stage that counts in this group. */
  public Assembly(
      MetricGroup metrics,
      Admission admission,
      Refusals refusals,
      Consumer<StepEvent> stepEvents,
      Consumer<OutputRecord> rejections) {
    this.admission = admission;
    this.refusals = refusals;
    this.stepEvents = stepEvents;
    this.rejections = rejections;
    records = metrics.counter("records");
    readings = metrics.counter("readings");
    accepted = metrics.counter("accepted");
    duplicates = metrics.counter("duplicates");
    steps = metrics.counter("steps");
    for (Reason reason : Reason.values()) {
      rejected.put(reason, metrics.addGroup("reason", reason.code()).counter("rejected"));
    }
  }

  /**
   * A network's rules.
   *
   * @param bounded whether the input has an end, so that nobody waits for any one step
   */
  public static AssemblyRules rules(Settings settings, String network, boolean bounded) {
    WindowSettings window = settings.window(network);
    return new AssemblyRules(
        settings.steps(network),
        window.window(),
        window.sensors().retireAfter(),
        !bounded,
        window.quantities());
  }

  /** Logs notes as they come, for an input that has no end at which to report them. */
  public void logNotes() {
    logsNotes = true;
  }

  /** Gives a reading to its network's assembler. */
  public void offer(Arrival reading, StepAssembler assembler) {
    count(reading);
    assembler.offer(reading, this);
    admission.resize(reading.key(), assembler.sensorCount());
  }

  /** Counts a reading that the caller gives to an assembler. */
  public void count(Arrival reading) {
    records.inc(reading.first() ? 1 : 0);
    readings.inc();
  }

  /** Rejects a record that could not be read. */
  public void refuse(Rejection record) {
    records.inc();
    readings.inc();
    reject(record);
  }

  @Override
  public void accepted() {
    accepted.inc();
  }

  @Override
  public void duplicate() {
    duplicates.inc();
  }

  @Override
  public void rejected(Arrival arrival, Reason reason, String detail) {
    String payload = ReadingDecoder.payload(arrival.payload());
    reject(new Rejection(reason, detail, arrival.reading().network(), arrival.origin(), payload));
  }

  private void reject(Rejection rejection) {
    Objects.requireNonNull(rejected.get(rejection.reason())).inc();
    String network = rejection.network();
    byte[] key = network == null ? null : network.getBytes(UTF_8);
    rejections.accept(new OutputRecord(Topic.REJECTED, key, writer.rejection(rejection)));
  }

  @Override
  public @Nullable String lackOfRoom(String network, int sensors) {
    String cause = admission.refusal(network, sensors);
    if (cause != null) {
      refusals.refused(network, sensors, cause);
      if (refusalNotes.size() < MAX_NOTES) {
        refusalNotes.add("warning: " + cause);
      }
    }
    return cause;
  }

  @Override
  public void note(String text) {
    if (notes.size() < MAX_NOTES && notes.add(text) && logsNotes) {
      LoggerFactory.getLogger(Assembly.class).warn(Excerpt.plain(text, Integer.MAX_VALUE));
    }
  }

  @Override
  public void step(Step step) {
    steps.inc();
    stepEvents.accept(new StepEvent.Closed(step));
  }

  @Override
  public void stopped(String network, Duration step, long missed) {
    stepEvents.accept(new StepEvent.Stopped(network, step, missed));
  }

  @Override
  public void ended(String network, boolean retired) {
    admission.remove(network);
    stepEvents.accept(new StepEvent.Ended(network, retired));
  }

  /** The counts so far. */
  public Counts counts() {
    Map<Reason, Long> reasons = new EnumMap<>(Reason.class);
    rejected.forEach((reason, counter) -> reasons.put(reason, counter.getCount()));
    reasons.values().removeIf(count -> count == 0);
    return new Counts(
        records.getCount(),
        readings.getCount(),
        accepted.getCount(),
        duplicates.getCount(),
        reasons,
        Stream.concat(notes.stream(), refusalNotes.stream()).toList());
  }
}
