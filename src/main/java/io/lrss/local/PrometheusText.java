package io.lrss.local;

import static java.util.Map.entry;

import java.util.Map;

/** Metrics in Prometheus's text format. */
final class PrometheusText {
  /** By name after "lrss_" or "lrss_network_". */
  private static final Map<String, String> HELP =
      Map.ofEntries(
          entry("up", "1 while /health answers 200."),
          entry("restarts_total", "Failures that the job has resumed from."),
          entry("checkpoint_age_seconds", "Time since the last checkpoint."),
          entry("lag", "Records in the readings topic that have not been read."),
          entry("history_lag", "Records of the history that have not been read."),
          entry("loading_history", "1 until a job that began with history is live."),
          entry("partitions", "Partitions that are being read."),
          entry("partition_leaderless", "1 while one of those has no leader."),
          entry("transaction_open", "1 while a producer's open transaction holds one back."),
          entry("mqtt_copied_total", "MQTT messages that were copied to Kafka."),
          entry("mqtt_dropped_total", "MQTT messages that reached lrss and were not copied."),
          entry("decoder_blocked", "1 while decoding waits for something outside."),
          entry("read_offsets", "The sum of the next offsets to read."),
          entry("expired_records_total", "Records that the broker deleted before they were read."),
          entry("forwarded_records_total", "Records that have left the source."),
          entry("records_total", "Records that have reached assembly."),
          entry("readings_total", "Readings in those records."),
          entry("accepted_total", "Readings that were used."),
          entry("duplicates_total", "Readings that repeated an earlier one."),
          entry("rejected_total", "Readings that were rejected."),
          entry("steps_total", "Steps closed."),
          entry("step_age_seconds", "Time since the time of the newest step."),
          entry("fills_total", "Values that were filled in."),
          entry("windows_total", "Windows solved."),
          entry("unconverged_windows_total", "Solves that stopped at the limit on iterations."),
          entry("solver_iterations_total", "Iterations of the solver."),
          entry("solve_micros_total", "Microseconds spent solving."),
          entry("cached_networks", "Networks held ready in memory."),
          entry("refused_networks", "Networks that do not fit the heap."),
          entry("slow_networks", "Networks that hold up others."),
          entry("firing_alerts", "Alerts that have fired and not resolved."),
          entry("firing_faults", "Faults that have fired and not resolved."),
          entry("faults_total", "Faults that have fired."),
          entry("faults_topic_writable", "0 while the job goes on without the faults topic."),
          entry("lag_seconds", "How long the last record had been in Kafka when it was read."));

  private PrometheusText() {}

  /** One label, whatever text its value is. */
  static String label(String name, String value) {
    String escaped = value.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
    return "{" + name + "=\"" + escaped + "\"}";
  }

  /** Takes the values by family and then by labels. */
  static String of(Map<String, Map<String, Double>> families) {
    StringBuilder text = new StringBuilder();
    families.forEach(
        (family, series) -> {
          String help = HELP.get(family.replaceFirst("^lrss_(network_)?", ""));
          if (help != null) {
            text.append("# HELP ").append(family).append(' ').append(help).append('\n');
          }
          String type = family.endsWith("_total") ? "counter" : "gauge";
          text.append("# TYPE ").append(family).append(' ').append(type).append('\n');
          series.forEach((labels, value) -> text.append(family + labels + " " + number(value)));
        });
    return text.toString();
  }

  private static String number(double value) {
    return (value == (long) value ? Long.toString((long) value) : Double.toString(value)) + "\n";
  }
}
