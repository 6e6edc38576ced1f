package io.lrss.cli;

import io.lrss.cli.files.AnnotationFile;
import io.lrss.cli.options.SettingsOptions;
import io.lrss.format.BadMessageException;
import io.lrss.format.Excerpt;
import io.lrss.format.InputException;
import io.lrss.format.message.AnnotationJson;
import io.lrss.kafka.AnnotationSender;
import io.lrss.kafka.JobStatusReader;
import io.lrss.kafka.Outgoing;
import io.lrss.network.Annotation;
import io.lrss.pipeline.StatusRecords.Answer;
import io.lrss.settings.Group;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Tells the job what a person knows of a sensor. */
@Command(
    name = "annotate",
    description = {
      "Tell the job of a repair, a false alarm, planned work, a new id or a removal.",
      "It waits for the job's answer, which comes with the next checkpoint. An annotation that is sent"
          + " while no job runs takes effect when one starts."
    },
    footer =
        "%nExamples:%n  lrss annotate accept brest --network coast --note 'moved to the roof'%n"
            + "  lrss annotate maintenance 'rennes/*' --network coast --end 2026-03-03T12:00:00Z%n"
            + "  lrss annotate --file visits.csv")
final class AnnotateCommand implements Callable<Integer> {
  /** A job that resumes puts an annotation before only those readings that are seconds younger. */
  private static final Duration WAIT_WITHOUT_JOB = Duration.ofSeconds(4);

  private static final Duration WAIT_BEYOND_CHECKPOINTS = Duration.ofSeconds(20);

  @Spec private CommandSpec spec;

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "ACTION",
      description = {
        "accept: it is right from now on, and is learned anew.",
        "dismiss: it was never wrong.",
        "maintenance: until --end, it is flagged, not learned from, and raises nothing.",
        "rename: it goes on as --to, with all that was learned.",
        "remove: it is forgotten; * removes the network."
      })
  private @Nullable String action;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "SENSOR",
      description = "An id. Except for rename, * stands for any characters.")
  private @Nullable String sensor;

  @Option(
      names = "--network",
      paramLabel = "NAME",
      description = "The sensor's network. With --file, that of the rows that name none.")
  private @Nullable String network;

  @Option(
      names = "--time",
      paramLabel = "TIME",
      description =
          "From when it holds, such as 2026-03-02T09:00:00Z. Default: now, on the network's clock.")
  private @Nullable String time;

  @Option(names = "--end", paramLabel = "TIME", description = "When maintenance ends.")
  private @Nullable String end;

  @Option(names = "--to", paramLabel = "ID", description = "The new id, for rename.")
  private @Nullable String to;

  @Option(
      names = "--note",
      paramLabel = "TEXT",
      description = "Goes with the incidents that it resolves.")
  private @Nullable String note;

  @Option(
      names = "--file",
      paramLabel = "FILE",
      description =
          "A table with the columns time, end, network, sensor, action, to and note. A row without a"
              + " network is for every network.")
  private @Nullable Path file;

  @Option(
      names = "--wait",
      paramLabel = "TIME",
      description =
          "The longest wait for the job's answer. Default: two of its checkpoints and 20s.")
  private Optional<Duration> wait = Optional.empty();

  @Mixin
  private final SettingsOptions options =
      new SettingsOptions(Group.KAFKA).and(Group.VALUES, "time-zone");

  @Override
  public Integer call() {
    Settings settings = options.load();
    ZoneId zone = settings.timeZone().orElse(ZoneOffset.UTC);
    List<Outgoing> records = file == null ? List.of(fromFlags(zone)) : fromFile(file, zone);
    List<Annotation> annotations = records.stream().map(this::checked).toList();
    KafkaSettings kafka = settings.kafka();
    try (Terminal terminal = new Terminal(spec);
        Interruption stop = new Interruption();
        JobStatusReader status = JobStatusReader.open(kafka).orElse(null)) {
      List<Long> offsets = AnnotationSender.send(kafka, annotations);
      terminal.result(
          "sent %d annotation%s to %s"
              .formatted(
                  offsets.size(), offsets.size() == 1 ? "" : "s", kafka.topic(Topic.ANNOTATIONS)));
      terminal.progress("waiting for the job", 0, 1);
      List<Answer> answers = await(status, offsets, stop);
      if (answers.size() < offsets.size()) {
        terminal.note(
            status == null
                ? "cannot tell what the job makes of it: %s is missing, or this account may not read it"
                    .formatted(kafka.topic(Topic.STATUS))
                : "no job has answered. It takes effect once a job that may read that topic is up to date");
        return 0;
      }
      return report(records, annotations, answers, terminal);
    }
  }

  private Outgoing fromFlags(ZoneId zone) {
    if (action == null || sensor == null || network == null || network.isBlank()) {
      throw new InputException("give ACTION SENSOR --network NAME, or --file FILE");
    }
    Map<String, @Nullable String> members = new HashMap<>();
    members.put("action", action);
    members.put("sensor", sensor);
    members.put("time", time);
    members.put("end", end);
    members.put("to", to);
    members.put("note", note);
    return new Outgoing(null, AnnotationFile.json(members::get, zone), "");
  }

  private List<Outgoing> fromFile(Path table, ZoneId zone) {
    if (Stream.of(action, time, end, to, note).anyMatch(Objects::nonNull)) {
      throw new InputException(
          "with --file, each row gives its own action, sensor, times and note");
    }
    return AnnotationFile.read(table, zone);
  }

  /** Nothing is sent unless all is right, so that a mended file can be sent again as a whole. */
  private Annotation checked(Outgoing record) {
    try {
      Annotation given = AnnotationJson.read(record.value());
      return given.network() != null || network == null
          ? given
          : AnnotationJson.read(
              AnnotationJson.write(
                  new Annotation(
                      network,
                      given.sensor(),
                      given.action(),
                      given.time(),
                      given.end(),
                      given.to(),
                      given.note())));
    } catch (BadMessageException e) {
      throw new InputException(place(record) + e.detail(), e);
    }
  }

  private static String place(Outgoing record) {
    return record.place().isEmpty() ? "" : record.place() + ": ";
  }

  /** The answers in order, as far as they come in time. */
  private List<Answer> await(
      @Nullable JobStatusReader status, List<Long> offsets, Interruption stop) {
    List<Answer> answers = new ArrayList<>();
    long start = System.nanoTime();
    while (answers.size() < offsets.size()
        && !stop.requested()
        && System.nanoTime() - start < patience(status).toNanos()) {
      Optional<Answer> next =
          status == null ? Optional.empty() : status.answer(offsets.get(answers.size()));
      if (next.isPresent()) {
        answers.add(next.get());
      } else if (status != null) {
        status.poll();
      } else {
        LockSupport.parkNanos(Serving.TICK.toNanos());
      }
    }
    return answers;
  }

  private Duration patience(@Nullable JobStatusReader status) {
    return wait.or(
            () ->
                Optional.ofNullable(status)
                    .flatMap(JobStatusReader::checkpointInterval)
                    .map(interval -> interval.multipliedBy(2).plus(WAIT_BEYOND_CHECKPOINTS)))
        .orElse(WAIT_WITHOUT_JOB);
  }

  private static int report(
      List<Outgoing> records,
      List<Annotation> annotations,
      List<Answer> answers,
      Terminal terminal) {
    int failed = 0;
    for (int i = 0; i < answers.size(); i++) {
      Annotation annotation = annotations.get(i);
      String place = place(records.get(i));
      if (!answers.get(i).refusal().isEmpty()) {
        terminal.note(place + "the job refused it: " + answers.get(i).refusal());
        failed++;
      } else if (!answers.get(i).matched()) {
        String unknown = place + unmatched(annotation);
        // One with a time may be about a sensor that is yet to come.
        boolean isKept = annotation.time() != null;
        terminal.note(
            isKept
                ? "warning: " + unknown + ", so it has effect only if there is one at its time"
                : unknown);
        failed += isKept ? 0 : 1;
      }
    }
    if (failed < answers.size()) {
      terminal.result(
          "the job has taken "
              + (answers.size() == 1 ? "it" : answers.size() - failed + " of them"));
    }
    return failed == 0 ? ExitCode.OK : ExitCode.USAGE;
  }

  private static String unmatched(Annotation annotation) {
    String network = annotation.network();
    return "the job knows no sensor %s in %s%s"
        .formatted(
            Excerpt.of(annotation.sensor()),
            network == null ? "any network" : "the network " + Excerpt.of(network),
            annotation.to() == null ? "" : ", or its new id is another sensor's");
  }
}
