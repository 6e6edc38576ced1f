package io.lrss.pipeline;

import io.lrss.format.BadMessageException;
import io.lrss.format.message.AnnotationJson;
import io.lrss.network.Annotation;
import io.lrss.network.Arrival;
import io.lrss.network.Origin;
import io.lrss.network.ReadingEvent;
import io.lrss.network.Rejection;
import io.lrss.network.assembly.StepAssembler;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import org.apache.flink.metrics.groups.UnregisteredMetricsGroup;
import org.jspecify.annotations.Nullable;

/**
 * The job's stages with no broker and no cluster. Each network gets the same bytes, in the same
 * order, as from the bounded job.
 */
public final class DirectPipeline {
  /** Receives what the job would send to Kafka. */
  public interface Output {
    /** The key is the network's name, or null for a rejected record that named none. */
    void write(Topic topic, byte @Nullable [] key, byte[] json);
  }

  private final Settings settings;
  private final Decoding decoding;
  private final Assembly assembly;
  private final ParallelTracking tracking;
  private final Map<String, StepAssembler> assemblers = new TreeMap<>();
  private final Map<Long, Annotation> annotations = new TreeMap<>();

  /** A pipeline that does all its work within each call. */
  public DirectPipeline(Settings settings, Output output) {
    this(settings, output, Runnable::run);
  }

  /**
   * A pipeline that solves on these threads. The output is still written by the calling thread and
   * in the same order, but it lags behind the input until {@link #finish}.
   */
  public DirectPipeline(Settings settings, Output output, Executor solvers) {
    this.settings = settings;
    decoding = new Decoding(settings);
    tracking =
        new ParallelTracking(
            settings,
            solvers,
            message -> output.write(message.topic(), message.key(), message.json()));
    Admission admission =
        new Admission(settings, Runtime.getRuntime().maxMemory(), true, "raise -Xmx in JAVA_OPTS");
    assembly =
        new Assembly(
            new UnregisteredMetricsGroup(),
            admission,
            (network, sensors, cause) -> {},
            tracking::accept,
            tracking::write);
  }

  /** Takes a record of the annotations topic. They all come before the first reading. */
  public void annotate(byte[] value, Origin origin) {
    try {
      annotations.put(origin.offset(), AnnotationJson.read(value));
    } catch (BadMessageException e) {
      tracking.write(OutputRecord.rejectedAnnotation(e, value, origin));
    }
  }

  /** Takes the next record. */
  public void accept(byte @Nullable [] key, byte @Nullable [] value, Origin origin) {
    for (ReadingEvent input :
        decoding.decode(key, value, name -> null, Decoding.NO_TIMESTAMP, origin)) {
      if (input instanceof Arrival reading) {
        assembly.offer(reading, assembler(reading.key()));
      } else if (input instanceof Rejection record) {
        assembly.refuse(record);
      }
    }
  }

  private StepAssembler assembler(String network) {
    return assemblers.computeIfAbsent(network, this::start);
  }

  private StepAssembler start(String network) {
    annotations.forEach(
        (offset, annotation) -> {
          if (annotation.network() == null || annotation.network().equals(network)) {
            tracking.accept(new StepEvent.Annotated(network, annotation, offset));
          }
        });
    return new StepAssembler(network, Assembly.rules(settings, network, true));
  }

  /** Ends the input: every open step closes, and everything held back is written. */
  public void finish() {
    decoding.finish();
    assemblers.values().forEach(assembler -> assembler.finish(assembly));
    assemblers.clear();
    tracking.flush();
  }

  /** What has become of the input so far. */
  public Counts counts() {
    return assembly.counts();
  }
}
