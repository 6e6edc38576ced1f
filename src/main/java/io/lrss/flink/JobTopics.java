package io.lrss.flink;

import io.lrss.kafka.AnnotationLog;
import io.lrss.kafka.AnnotationReader;
import io.lrss.kafka.OutputTopics;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** What tracking asks of the broker beside its sinks. Tests answer without one. */
interface JobTopics extends Serializable {
  /** Asked at each start, so that a restart finds a changed or deleted topic. */
  OutputTopics prepare();

  /** Starts to read the annotations. */
  default AnnotationLog annotations() {
    return AnnotationLog.empty();
  }

  /** Whether a job without state begins with history. */
  default boolean hasHistory() {
    return false;
  }

  /**
   * The topics of a real broker.
   *
   * @param faultsWarning why the faults sink was built not to write, if it was
   */
  record OnBroker(Settings settings, @Nullable String faultsWarning, boolean hasHistory)
      implements JobTopics {
    @Override
    public OutputTopics prepare() {
      OutputTopics now = OutputTopics.prepare(settings.kafka());
      // The sink cannot change, so a later permission must wait too.
      return faultsWarning == null ? now : now.without(Topic.FAULTS, faultsWarning);
    }

    @Override
    public AnnotationLog annotations() {
      return AnnotationReader.start(settings.kafka());
    }
  }
}
