package io.lrss.pipeline;

import java.util.List;
import org.apache.flink.metrics.Gauge;

/**
 * The number of networks that have some problem of their own. Like a {@link ProblemGauge} it fails
 * the health check of {@code lrss run}, but it is no excuse for the other networks to stand still.
 */
public interface NetworkProblems extends Gauge<Integer> {
  /** One for each such network, which it names. Any thread may ask. */
  List<String> causes();

  @Override
  default Integer getValue() {
    return causes().size();
  }
}
