package io.lrss.format.message;

import io.lrss.format.Excerpt;
import io.lrss.format.Values;
import io.lrss.format.message.NamingWatch.Doubt;
import io.lrss.format.message.NamingWatch.Sample;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds a part of the sensors' names that never repeats, such as the number of a row. */
final class SerialNames {
  /** Many devices that each report for the first time look the same, until so many have. */
  private static final int SURE_VALUES = 1000;

  /** Fewer are enough once devices would have come again: in a round of polling, or in a day. */
  private static final int LIKELY_VALUES = 30;

  private static final double ROUND_SECONDS = 1200;
  private static final double DAY_SECONDS = 25 * 3600;
  private static final int MIN_RECORDS = 3;

  /** The share of values that may come again, in records that were sent twice. */
  private static final double MAX_REPEATED = 0.1;

  private static final int MAX_PATHS = 32;

  private SerialNames() {}

  static Optional<Doubt> among(List<List<Sample>> records, boolean ended) {
    return records.stream()
        .flatMap(List::stream)
        .flatMap(sample -> sample.naming().parts().keySet().stream())
        .distinct()
        .limit(MAX_PATHS)
        .flatMap(path -> judge(path, records, ended).stream())
        .findFirst();
  }

  private static Optional<Doubt> judge(String path, List<List<Sample>> records, boolean ended) {
    List<List<Sample>> named =
        records.stream()
            .map(
                record ->
                    record.stream().filter(s -> s.naming().parts().containsKey(path)).toList())
            .filter(record -> !record.isEmpty())
            .toList();
    List<String> texts = texts(named, naming -> naming.parts().get(path));
    List<String> distinct = texts.stream().distinct().toList();
    if (named.size() < MIN_RECORDS
        || texts.size() - distinct.size() > MAX_REPEATED * texts.size()) {
      return Optional.empty();
    }
    DoubleSummaryStatistics times =
        named.stream().flatMap(List::stream).mapToDouble(Sample::time).summaryStatistics();
    double span = times.getMax() - times.getMin();
    boolean counts = rises(distinct);
    boolean waited = ended || span >= (counts ? ROUND_SECONDS : DAY_SECONDS);
    boolean generated = counts || distinct.stream().allMatch(Members::isUuid);
    MemberRole role = MemberRole.of(Naming.lastMember(path));
    boolean suspect =
        role != MemberRole.DEVICE
            && role != MemberRole.SENSOR
            && (generated || role == MemberRole.IDENTIFIER);
    boolean enough =
        (waited && distinct.size() >= LIKELY_VALUES)
            || (suspect && (distinct.size() >= SURE_VALUES || (ended && generated)));
    if (span == 0 || !enough) {
      return Optional.empty();
    }
    Naming naming = named.get(0).get(0).naming();
    boolean network = naming.flag().equals(Naming.BY_NETWORK);
    return Optional.of(
        new Doubt(
            "%s has not repeated in %d messages, so each makes %s. If it numbers the messages"
                .formatted(
                    Excerpt.of(path), named.size(), network ? "a new network" : "new sensors"),
            naming.flagWith(network ? List.of("default") : otherPaths(path, naming, named))));
  }

  /** The distinct texts of each record, one record after another. */
  private static List<String> texts(
      List<List<Sample>> records, Function<Naming, @Nullable String> text) {
    List<String> texts = new ArrayList<>();
    for (List<Sample> record : records) {
      record.stream()
          .map(sample -> Objects.requireNonNullElse(text.apply(sample.naming()), ""))
          .distinct()
          .forEach(texts::add);
    }
    return texts;
  }

  private static boolean rises(List<String> texts) {
    return IntStream.range(1, texts.size())
        .allMatch(i -> Values.parse(texts.get(i)) > Values.parse(texts.get(i - 1)));
  }

  /** The rest of the name; if there is none, the label that is most like a device's name. */
  private static List<String> otherPaths(String serial, Naming naming, List<List<Sample>> records) {
    List<String> rest =
        naming.parts().keySet().stream().filter(path -> !path.equals(serial)).toList();
    if (!rest.isEmpty()) {
      return rest;
    }
    String best = null;
    int most = 0;
    for (String path : naming.labels().keySet()) {
      List<String> texts = texts(records, other -> other.labels().get(path));
      int distinct = Set.copyOf(texts).size();
      boolean isId = path.startsWith("@") || MemberRole.namesSender(Naming.lastMember(path));
      boolean isWords = distinct > 1 && texts.stream().allMatch(text -> Json.value(text).isEmpty());
      int score = distinct + (isId ? texts.size() : 0);
      if ((isId || isWords)
          && !texts.contains("")
          && 2 * distinct <= texts.size()
          && score > most) {
        best = path;
        most = score;
      }
    }
    return best == null ? List.of() : List.of(best);
  }
}
