package io.lrss.local;

import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.flink.metrics.CharacterFilter;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.Metric;
import org.apache.flink.runtime.metrics.MetricRegistryConfiguration;
import org.apache.flink.runtime.metrics.MetricRegistryImpl;
import org.apache.flink.runtime.metrics.groups.AbstractMetricGroup;

/**
 * The running job's own metrics, summed over its tasks. They are read from Flink's registry, as its
 * Prometheus reporter would listen on every interface.
 */
final class JobMetrics extends MetricRegistryImpl {
  /** A metric as Prometheus names it. */
  private record Series(String family, String labels, Metric metric) {}

  private record Place(AbstractMetricGroup<?> group, String name) {}

  private static final String SCOPE = ".operator.lrss";

  private final Map<Place, Series> series = new ConcurrentHashMap<>();

  JobMetrics(MetricRegistryConfiguration configuration) {
    super(configuration);
  }

  @Override
  public void register(Metric metric, String name, AbstractMetricGroup<?> group) {
    super.register(metric, name, group);
    if (group.getLogicalScope(CharacterFilter.NO_OP_FILTER, '.').contains(SCOPE)) {
      String words = name.replaceAll("(?=[A-Z])", "_").toLowerCase(Locale.ROOT);
      String reason = group.getAllVariables().get("<reason>");
      series.put(
          new Place(group, name),
          new Series(
              "lrss_" + words + (metric instanceof Counter ? "_total" : ""),
              reason == null ? "" : "{reason=\"" + reason + "\"}",
              metric));
    }
  }

  @Override
  public void unregister(Metric metric, String name, AbstractMetricGroup<?> group) {
    super.unregister(metric, name, group);
    series.remove(new Place(group, name));
  }

  /** The current values, by family and then by labels. */
  Map<String, Map<String, Double>> values() {
    Map<String, Map<String, Double>> families = new TreeMap<>();
    for (Series one : series.values()) {
      families
          .computeIfAbsent(one.family(), family -> new TreeMap<>())
          .merge(one.labels(), value(one.metric()), Double::sum);
    }
    return families;
  }

  private static double value(Metric metric) {
    if (metric instanceof Counter counter) {
      return (double) counter.getCount();
    }
    return metric instanceof Gauge<?> gauge && gauge.getValue() instanceof Number number
        ? number.doubleValue()
        : Double.NaN;
  }
}
