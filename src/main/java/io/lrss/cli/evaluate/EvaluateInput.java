package io.lrss.cli.evaluate;

import io.lrss.cli.files.KnownSensors;
import io.lrss.cli.options.FileOptions;
import io.lrss.evaluation.faults.LabelledEvent;
import io.lrss.evaluation.topology.JobSteps;
import io.lrss.evaluation.topology.Recording;
import io.lrss.format.InputException;
import io.lrss.linalg.Quantiles;
import io.lrss.network.Arrival;
import io.lrss.network.Origin;
import io.lrss.network.Reading;
import io.lrss.network.Rejection.Reason;
import io.lrss.network.Step;
import io.lrss.network.assembly.Outcomes;
import io.lrss.network.assembly.StepAssembler;
import io.lrss.pipeline.Assembly;
import io.lrss.settings.Settings;
import io.lrss.table.EventFile;
import io.lrss.table.TableReader;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** The first steps of a table, put on their grid as the job would do it. */
final class EvaluateInput implements Outcomes {
  private static final int CELLS = 10_000_000;
  private static final Origin ORIGIN = new Origin("file", 0, 0);

  private final Path file;
  private final int wanted;
  private final List<Step> steps = new ArrayList<>();
  private final SortedSet<String> reporting = new TreeSet<>();
  private final Set<String> named = new HashSet<>();
  private long rejected;
  private String firstRejection = "";

  private EvaluateInput(Path file, int wanted) {
    this.file = file;
    this.wanted = wanted;
  }

  /** Reads up to {@code wanted} steps. */
  static EvaluateInput read(
      Path file, FileOptions options, Settings settings, int wanted, Consumer<String> notes) {
    EvaluateInput input = new EvaluateInput(file, wanted);
    try (TableReader table = TableReader.open(file, options.tableSettings(settings))) {
      table.notes().forEach(notes);
      StepAssembler assembler =
          new StepAssembler(table.network(), Assembly.rules(settings, table.network(), true));
      for (Reading reading = table.next();
          reading != null && input.steps.size() < wanted;
          reading = table.next()) {
        assembler.offer(new Arrival(reading, ORIGIN, new byte[0], true), input);
      }
      assembler.finish(input);
    }
    if (input.rejected > 0) {
      notes.accept(
          "%s: %d rows were rejected, the first because %s"
              .formatted(file.getFileName(), input.rejected, input.firstRejection));
    }
    return input;
  }

  /** The sensors that have a reading, with their places if there is a file of them. */
  Recording recording(@Nullable Path places) {
    List<String> sensors = List.copyOf(reporting);
    DMatrixRMaj values = new DMatrixRMaj(sensors.size(), steps.size());
    values.fill(Double.NaN);
    BitSet holes = new BitSet();
    for (int t = 0; t < steps.size(); t++) {
      Step step = steps.get(t);
      holes.set(t, step.skipped() > 0);
      for (int k = 0; k < step.values().length; k++) {
        if (!Double.isNaN(step.values()[k])) {
          values.set(Collections.binarySearch(sensors, step.sensors().get(k)), t, step.values()[k]);
        }
      }
    }
    return new Recording(
        values, holes, places == null ? null : KnownSensors.read(places, sensors).places());
  }

  /** The recording's steps with their ids and times. */
  JobSteps jobSteps() {
    return new JobSteps(List.copyOf(reporting), steps);
  }

  /** The usual time from one step to the next. */
  Duration stepLength() {
    long[] nanos =
        IntStream.range(1, steps.size())
            .mapToLong(
                t ->
                    TimeUnit.NANOSECONDS.convert(
                        Duration.between(steps.get(t - 1).time(), steps.get(t).time())))
            .toArray();
    return Duration.ofNanos(nanos.length == 0 ? 1 : Quantiles.lowerMedian(nanos));
  }

  /** Those of a file's events that begin within the steps that were read. */
  List<LabelledEvent> events(Path labels, ZoneId zone, Consumer<String> notes) {
    List<String> sensors = List.copyOf(reporting);
    List<Instant> times = steps.stream().map(Step::time).toList();
    ToIntFunction<Instant> stepAt =
        time -> {
          int found = Collections.binarySearch(times, time);
          return found < 0 ? -found - 1 : found;
        };
    List<EventFile.Event> all = EventFile.read(labels, named, zone);
    List<EventFile.Event> within =
        all.stream().filter(event -> stepAt.applyAsInt(event.start()) < times.size()).toList();
    if (within.size() < all.size()) {
      notes.accept(
          "%s: %d of %d events are not scored, since they begin after the %d steps that are used%s"
              .formatted(
                  labels.getFileName(),
                  all.size() - within.size(),
                  all.size(),
                  times.size(),
                  times.size() == wanted ? "; raise --steps" : ""));
    }
    return within.stream()
        .map(
            event ->
                new LabelledEvent(
                    stepAt.applyAsInt(event.start()),
                    stepAt.applyAsInt(event.end()),
                    event.sensors().stream().map(sensors::indexOf).collect(Collectors.toSet()),
                    kind(event)))
        .toList();
  }

  private static LabelledEvent.Kind kind(EventFile.Event event) {
    if (event.minor()) {
      return LabelledEvent.Kind.MINOR;
    }
    return event.change() ? LabelledEvent.Kind.CHANGE : LabelledEvent.Kind.FAULT;
  }

  @Override
  public void step(Step step) {
    if (steps.size() == wanted) {
      return;
    }
    steps.add(step);
    named.addAll(step.sensors());
    for (int k = 0; k < step.values().length; k++) {
      if (!Double.isNaN(step.values()[k])) {
        reporting.add(step.sensors().get(k));
      }
    }
    if ((long) reporting.size() * steps.size() > CELLS) {
      throw new InputException(
          "%s: %d sensors by %d steps is past the limit of %d cells held in memory; lower --steps"
              .formatted(file, reporting.size(), steps.size(), CELLS));
    }
  }

  @Override
  public void rejected(Arrival arrival, Reason reason, String detail) {
    if (rejected++ == 0) {
      firstRejection = detail;
    }
  }

  @Override
  public void accepted() {}

  @Override
  public void duplicate() {}

  @Override
  public void ended(String network, boolean retired) {}
}
