package io.lrss.cli;

import io.lrss.format.output.OutputMessage;
import io.lrss.pipeline.Counts;
import io.lrss.settings.Topic;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** What a replay came to, in a few lines. */
final class Summary {
  private static final int ALERTS_SHOWN = 5;
  private static final String INDENT = "          ";

  private final Set<String> networks = new HashSet<>();
  private final Map<String, Long> firing = new TreeMap<>();
  private final List<String> changes = new ArrayList<>();
  private final Map<String, Long> faultKinds = new TreeMap<>();
  private final Map<String, OutputMessage> faults = new HashMap<>();
  private final Set<String> openFaults = new HashSet<>();
  private String firstRejection = "";
  private long graphs;
  private long steps;

  void add(Topic topic, byte[] json) {
    OutputMessage message =
        topic == Topic.ALERTS || topic == Topic.FAULTS
            ? OutputMessage.parse(json)
            : OutputMessage.parseHeader(json);
    if (message.part() > 1) {
      return;
    }
    switch (topic) {
      case GRAPHS -> graphs++;
      case DENOISED -> {
        steps++;
        networks.add(message.text("network"));
      }
      case ALERTS -> addAlert(message);
      case FAULTS -> addFault(message);
      default -> {
        if (firstRejection.isEmpty()
            && !OutputMessage.parse(json).text("topic").endsWith(Topic.ANNOTATIONS.word())) {
          firstRejection = message.text("detail");
        }
      }
    }
  }

  private void addAlert(OutputMessage alert) {
    if (alert.text("status").equals("firing")) {
      firing.merge(alert.text("kind"), 1L, Long::sum);
      if (alert.text("kind").equals("topology-change") && changes.size() < ALERTS_SHOWN) {
        changes.add(line(alert));
      }
    }
  }

  private void addFault(OutputMessage fault) {
    if (fault.text("status").equals("firing")) {
      faultKinds.merge(fault.text("kind"), 1L, Long::sum);
      faults.put(fault.text("incident"), fault);
      openFaults.add(fault.text("incident"));
    } else {
      openFaults.remove(fault.text("incident"));
    }
  }

  private static String line(OutputMessage alert) {
    return INDENT + alert.text("time") + " " + alert.text("network") + ": " + alert.text("summary");
  }

  List<String> lines(Counts counts) {
    Map<String, Long> reasons = new TreeMap<>();
    counts.rejected().forEach((reason, count) -> reasons.put(reason.code(), count));
    reasons.values().removeIf(count -> count == 0);
    List<String> lines = new ArrayList<>();
    lines.add(
        "readings  %s%s: %s accepted, %s duplicate, %s rejected%s"
            .formatted(
                counts.readings(),
                counts.records() == counts.readings()
                    ? ""
                    : " in " + counts.records() + " messages",
                counts.accepted(),
                counts.duplicates(),
                total(reasons),
                breakdown(reasons)));
    if (!firstRejection.isEmpty()) {
      lines.add(INDENT + "first rejected: " + firstRejection);
    }
    lines.add("networks  " + networks.size());
    lines.add("denoised  " + steps + " steps");
    lines.add(
        "graphs    " + graphs + (graphs == 0 ? " (no network reached --min-window steps)" : ""));
    lines.add("alerts    " + total(firing) + " fired" + breakdown(firing));
    lines.addAll(changes);
    lines.add(
        "faults    %s fired%s%s"
            .formatted(
                total(faultKinds),
                breakdown(faultKinds),
                faultKinds.isEmpty() ? "" : ", " + openFaults.size() + " still firing"));
    faults.values().stream()
        .sorted(
            Comparator.comparing(this::isResolved)
                .thenComparingDouble(fault -> -fault.number("score", 0))
                .thenComparing(fault -> fault.text("incident")))
        .limit(ALERTS_SHOWN)
        .forEach(fault -> lines.add(line(fault) + (isResolved(fault) ? " (resolved)" : "")));
    return lines;
  }

  /** Whether a network of that name has had a step. */
  boolean hasNetwork(String name) {
    return networks.contains(name);
  }

  private boolean isResolved(OutputMessage fault) {
    return !openFaults.contains(fault.text("incident"));
  }

  private static long total(Map<String, Long> counts) {
    return counts.values().stream().mapToLong(Long::longValue).sum();
  }

  private static String breakdown(Map<String, Long> counts) {
    return counts.isEmpty()
        ? ""
        : counts.entrySet().stream()
            .map(count -> count.getValue() + " " + count.getKey())
            .collect(Collectors.joining(", ", " (", ")"));
  }
}
