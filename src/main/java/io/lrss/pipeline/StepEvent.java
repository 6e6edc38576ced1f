package io.lrss.pipeline;

import io.lrss.network.Annotation;
import io.lrss.network.Step;
import java.time.Duration;

/** What tracking is told about a network. */
public sealed interface StepEvent {
  /** The network's name. */
  String network();

  /** Its next step. */
  record Closed(Step step) implements StepEvent {
    @Override
    public String network() {
      return step.network();
    }
  }

  /**
   * A person has said something of it.
   *
   * @param offset the annotation's, in its topic
   */
  record Annotated(String network, Annotation annotation, long offset) implements StepEvent {}

  /** It is live, and has sent nothing for so many steps of that length. */
  record Stopped(String network, Duration step, long steps) implements StepEvent {}

  /** Its state does not fit the heap, and must not be loaded. This comes first after a start. */
  record SetAside(String network) implements StepEvent {}

  /**
   * It has no more steps: what is held back is due, and its state can go.
   *
   * @param retired whether it is given up, so that its alerts end too
   */
  record Ended(String network, boolean retired) implements StepEvent {}
}
