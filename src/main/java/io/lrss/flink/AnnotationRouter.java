package io.lrss.flink;

import io.lrss.format.BadMessageException;
import io.lrss.format.message.AnnotationJson;
import io.lrss.kafka.AnnotationLog;
import io.lrss.network.Annotation;
import io.lrss.pipeline.OutputRecord;
import io.lrss.pipeline.StatusRecords;
import io.lrss.pipeline.StatusRecords.Answer;
import io.lrss.pipeline.StepEvent;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.StreamSupport;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.jspecify.annotations.Nullable;

/**
 * Gives each annotation once to each of a subtask's networks that it is about, also to those that
 * appear later. Every subtask reads the whole topic at each start, so state holds only offsets.
 */
final class AnnotationRouter {
  private record ForAll(Annotation annotation, long offset, long afterCheckpoint) {}

  private final TaskInfo task;
  private final Consumer<String> setKey;
  private final HeldEvents events;
  private final Consumer<OutputRecord> out;
  private final Set<String> networks;
  private final List<ForAll> forAll = new ArrayList<>();
  private final Map<Long, Answer> answers = new TreeMap<>();

  // An offset is stored after its topic's id, since a topic that is created again starts from 0.
  private final String idPrefix;
  private final ListState<String> storedNext;

  /** Each network's own next offset. Subtasks differ a little, and a rescaling mixes them. */
  private final ValueState<String> networkNext;

  private long next;

  /** Takes from the log the records that had their turn before the restored checkpoint. */
  AnnotationRouter(
      AbstractStreamOperator<?> operator,
      AnnotationLog log,
      Collection<String> networks,
      HeldEvents events,
      Consumer<OutputRecord> out)
      throws Exception {
    task = operator.getRuntimeContext().getTaskInfo();
    setKey = operator::setCurrentKey;
    this.networks = new LinkedHashSet<>(networks);
    this.events = events;
    this.out = out;
    idPrefix = log.topicId() + " ";
    storedNext =
        operator
            .getOperatorStateBackend()
            .getUnionListState(new ListStateDescriptor<>("annotations", StringSerializer.INSTANCE));
    networkNext =
        operator
            .getKeyedStateStore()
            .getState(new ValueStateDescriptor<>("next-annotation", StringSerializer.INSTANCE));
    next =
        StreamSupport.stream(storedNext.get().spliterator(), false)
            .mapToLong(this::offset)
            .min()
            .orElse(0);
    Queue<AnnotationLog.Entry> entries = log.entries();
    while (!entries.isEmpty() && entries.element().origin().offset() < next) {
      recall(entries.remove());
    }
  }

  private long offset(@Nullable String stored) {
    return stored != null && stored.startsWith(idPrefix)
        ? Long.parseLong(stored.substring(idPrefix.length()))
        : 0;
  }

  private void recall(AnnotationLog.Entry entry) {
    try {
      Annotation annotation = AnnotationJson.read(entry.value());
      if (annotation.network() == null) {
        forAll.add(new ForAll(annotation, entry.origin().offset(), HeldEvents.NO_CHECKPOINT));
      }
    } catch (BadMessageException expected) {
      // It was rejected in its turn.
    }
  }

  /** Deals with a record in its turn. It takes effect with a checkpoint later than this one. */
  void route(AnnotationLog.Entry entry, long afterCheckpoint) throws Exception {
    long offset = entry.origin().offset();
    next = offset + 1;
    Annotation annotation;
    try {
      annotation = AnnotationJson.read(entry.value());
    } catch (BadMessageException e) {
      refuse(entry, e);
      return;
    }
    String named = annotation.network();
    if (named == null) {
      forAll.add(new ForAll(annotation, offset, afterCheckpoint));
      for (String network : List.copyOf(networks)) {
        give(new StepEvent.Annotated(network, annotation, offset), afterCheckpoint);
      }
      if (networks.isEmpty()) {
        onApplied(annotation, offset, false);
      }
    } else if (NetworkKeys.belongsTo(task, named)) {
      admit(named);
      give(new StepEvent.Annotated(named, annotation, offset), afterCheckpoint);
    }
  }

  private void refuse(AnnotationLog.Entry entry, BadMessageException cause) {
    if (task.getIndexOfThisSubtask() == 0) {
      out.accept(OutputRecord.rejectedAnnotation(cause, entry.value(), entry.origin()));
      out.accept(
          StatusRecords.answer(new Answer(entry.origin().offset(), 0, 1, false, cause.detail())));
    }
  }

  /** Gives a network that is new the annotations of every network so far. */
  void admit(String network) throws Exception {
    if (networks.add(network)) {
      for (ForAll one : forAll) {
        give(new StepEvent.Annotated(network, one.annotation, one.offset), one.afterCheckpoint);
      }
    }
  }

  /** Forgets a network that has ended, but not which annotations it has had. */
  void remove(String network) {
    networks.remove(network);
  }

  private void give(StepEvent.Annotated event, long afterCheckpoint) throws Exception {
    setKey.accept(event.network());
    if (event.offset() >= offset(networkNext.value())) {
      networkNext.update(idPrefix + (event.offset() + 1));
      events.add(event, afterCheckpoint);
    }
  }

  /** Notes what a network made of an annotation. */
  void onApplied(Annotation annotation, long offset, boolean matched) {
    int tasks = annotation.network() == null ? task.getNumberOfParallelSubtasks() : 1;
    answers.merge(
        offset,
        new Answer(offset, task.getIndexOfThisSubtask(), tasks, matched, ""),
        (first, second) -> first.matched() ? first : second);
  }

  /** Writes the answers so far. An annotation reaches all its networks between two calls. */
  void answer() {
    if (!answers.isEmpty()) {
      answers.values().forEach(answer -> out.accept(StatusRecords.answer(answer)));
      answers.clear();
    }
  }

  void snapshot() throws Exception {
    storedNext.update(List.of(idPrefix + next));
  }
}
