package io.lrss.local;

import io.lrss.kafka.AnnotationSender;
import io.lrss.kafka.Outgoing;
import io.lrss.kafka.ReadingSender;
import io.lrss.kafka.TopicReader;
import io.lrss.network.Limits;
import io.lrss.network.Origin;
import io.lrss.pipeline.Counts;
import io.lrss.pipeline.DirectPipeline;
import io.lrss.settings.Group;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.apache.flink.configuration.Configuration;

/** Runs a finite input through the job, by either of two ways that give the same outputs. */
public final class Replay {
  /** Follows a replay. It may throw to abandon it. */
  public interface Observer {
    /** Takes an output message. */
    void output(Topic topic, byte[] json);

    /** Says how many input records a phase has dealt with. It is called often. */
    void progress(String phase, long records);
  }

  private static final String SOLVING = "solving";

  private final Settings settings;
  private final Iterator<Outgoing> input;
  private final List<byte[]> annotations;
  private final Observer observer;

  /** The settings' broker plays no part: a replay never touches topics that someone relies on. */
  public Replay(
      Settings settings, Iterator<Outgoing> input, List<byte[]> annotations, Observer observer) {
    this.settings =
        settings
            .without(Group.KAFKA)
            .with("kafka-port", "0")
            .with("delivery", "at-least-once")
            .with("start-from", "earliest");
    this.input = input;
    this.annotations = annotations;
    this.observer = observer;
  }

  /** Runs the job's code without Flink. The observer is called on this thread. */
  public Counts direct() {
    int threads = settings.job().threads();
    if (threads == 1) {
      return direct(Runnable::run);
    }
    ExecutorService solvers = Executors.newFixedThreadPool(threads);
    try {
      return direct(solvers);
    } finally {
      solvers.shutdownNow();
    }
  }

  private Counts direct(Executor solvers) {
    DirectPipeline pipeline =
        new DirectPipeline(settings, (topic, key, json) -> observer.output(topic, json), solvers);
    for (int offset = 0; offset < annotations.size(); offset++) {
      Origin origin = new Origin(settings.kafka().topic(Topic.ANNOTATIONS), 0, offset);
      pipeline.annotate(annotations.get(offset), origin);
    }
    String topic = settings.kafka().topic(Topic.READINGS);
    for (long offset = 0; input.hasNext(); offset++) {
      Outgoing record = next();
      pipeline.accept(record.key(), record.value(), new Origin(topic, 0, offset));
      observer.progress(SOLVING, offset + 1);
    }
    pipeline.finish();
    return pipeline.counts();
  }

  /** Runs the job on a broker and a cluster of its own. The input waits on disk, not in memory. */
  public Counts throughKafka() throws IOException {
    observer.progress("starting Kafka and Flink", 0);
    try (Scratch scratch = Scratch.create()) {
      Path temporary = Files.createDirectory(scratch.path().resolve("tmp"));
      try (LocalStack stack =
          new LocalStack(settings, scratch.path().resolve("kafka"), Map.of(), temporary)) {
        if (!annotations.isEmpty()) {
          AnnotationSender.sendRecords(stack.settings().kafka(), annotations);
        }
        send(stack.settings());
        return solve(stack);
      }
    }
  }

  private void send(Settings connected) {
    try (ReadingSender sender = new ReadingSender(connected.kafka())) {
      for (long sent = 1; input.hasNext(); sent++) {
        sender.send(next());
        observer.progress("sending", sent);
      }
      sender.flush();
    }
  }

  /** One byte past the limit is all that the job needs to reject a record. */
  private Outgoing next() {
    Outgoing record = input.next();
    return record.value().length <= Limits.MESSAGE_BYTES
        ? record
        : new Outgoing(
            record.key(), Arrays.copyOf(record.value(), Limits.MESSAGE_BYTES + 1), record.place());
  }

  private Counts solve(LocalStack stack) throws IOException {
    LocalJob job = stack.cluster().submit(stack.settings(), new Configuration(), true);
    try (TopicReader outputs = new TopicReader(stack.settings().kafka(), Topic.OUTPUTS, true)) {
      while (!job.hasEnded()) {
        outputs.poll(observer::output);
        observer.progress(SOLVING, readingsHandled(stack.cluster().metrics()));
      }
      Optional<JobFailure> failure = job.failure();
      if (failure.isPresent()) {
        failure.get().throwIfFatal();
        throw failure.get().asException();
      }
      outputs.drain(observer::output);
    }
    return Counts.of(job.result());
  }

  /** Readings are decoded far ahead of the solver, so their outcomes are what shows progress. */
  private static long readingsHandled(Map<String, Map<String, Double>> metrics) {
    return Stream.of("accepted", "duplicates", "rejected")
        .mapToLong(outcome -> JobMetrics.sum(metrics, "lrss_" + outcome + "_total"))
        .sum();
  }
}
