package io.lrss.local;

import io.lrss.pipeline.NetworkMetrics;
import io.lrss.pipeline.NetworkProblems;
import io.lrss.pipeline.ProblemGauge;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.apache.flink.metrics.CharacterFilter;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.Metric;
import org.apache.flink.runtime.metrics.MetricRegistryConfiguration;
import org.apache.flink.runtime.metrics.MetricRegistryImpl;
import org.apache.flink.runtime.metrics.groups.AbstractMetricGroup;

/**
 * The running job's own metrics, merged over its tasks. They are read from Flink's registry, as its
 * Prometheus reporter would listen on every interface.
 */
final class JobMetrics extends MetricRegistryImpl {
  /** A metric as Prometheus names it. */
  private record Series(String family, String labels, Metric metric) {}

  private record Key(AbstractMetricGroup<?> group, String name) {}

  private static final int MAX_NETWORK_PROBLEMS = 20;
  private static final String SCOPE = ".operator.lrss";

  private final Map<Key, Series> series = new ConcurrentHashMap<>();
  private final int maxNetworks;
  private final Set<String> networks = new HashSet<>();

  /** Each task keeps to the limit on networks by itself; this keeps all of them together to it. */
  JobMetrics(MetricRegistryConfiguration configuration, int maxNetworks) {
    super(configuration);
    this.maxNetworks = maxNetworks;
  }

  @Override
  public void register(Metric metric, String name, AbstractMetricGroup<?> group) {
    super.register(metric, name, group);
    if (!group.getLogicalScope(CharacterFilter.NO_OP_FILTER, '.').contains(SCOPE)) {
      return;
    }
    String words = name.replaceAll("(?=[A-Z])", "_").toLowerCase(Locale.ROOT);
    String reason = group.getAllVariables().get("<reason>");
    String network = group.getAllVariables().get("<" + NetworkMetrics.LABEL + ">");
    String labels = reason == null ? "" : PrometheusText.label("reason", reason);
    if (network != null) {
      words = "network_" + words;
      labels = PrometheusText.label(NetworkMetrics.LABEL, admit(network));
    }
    String family = "lrss_" + words + (metric instanceof Counter ? "_total" : "");
    series.put(new Key(group, name), new Series(family, labels, metric));
  }

  private synchronized String admit(String network) {
    if (networks.size() < maxNetworks && !network.equals(NetworkMetrics.OTHER)) {
      networks.add(network);
    }
    return networks.contains(network) ? network : NetworkMetrics.OTHER;
  }

  @Override
  public void unregister(Metric metric, String name, AbstractMetricGroup<?> group) {
    super.unregister(metric, name, group);
    series.remove(new Key(group, name));
  }

  /** The current values, by family and then by labels. A gauge with no value yet is left out. */
  Map<String, Map<String, Double>> values() {
    Map<String, Map<String, Double>> families = new TreeMap<>();
    for (Series one : series.values()) {
      double value = value(one.metric());
      if (!Double.isNaN(value)) {
        families
            .computeIfAbsent(one.family(), family -> new TreeMap<>())
            .merge(one.labels(), value, merger(one.family()));
      }
    }
    return families;
  }

  private static BinaryOperator<Double> merger(String family) {
    return switch (family) {
      case "lrss_step_age_seconds", "lrss_network_step_age_seconds", "lrss_faults_topic_writable" ->
          Math::min;
      case "lrss_network_lag_seconds",
          "lrss_partition_leaderless",
          "lrss_decoder_blocked",
          "lrss_transaction_open",
          "lrss_loading_history" ->
          Math::max;
      default -> Double::sum;
    };
  }

  /** The causes of the problems that tasks have raised. */
  List<String> problems() {
    return series.values().stream()
        .flatMap(
            one -> one.metric() instanceof ProblemGauge p ? p.cause().stream() : Stream.empty())
        .sorted()
        .toList();
  }

  /** The problems of single networks, or the first few of them. */
  List<String> networkProblems() {
    return series.values().stream()
        .flatMap(
            one -> one.metric() instanceof NetworkProblems p ? p.causes().stream() : Stream.empty())
        .sorted()
        .limit(MAX_NETWORK_PROBLEMS)
        .toList();
  }

  /** The sum of a family in such values; zero if it is absent. */
  static long sum(Map<String, Map<String, Double>> values, String family) {
    return values.getOrDefault(family, Map.of()).values().stream()
        .mapToLong(Double::longValue)
        .sum();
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
