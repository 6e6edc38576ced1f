package io.lrss.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lrss.cli.files.AnnotationFile;
import io.lrss.format.BadMessageException;
import io.lrss.format.Excerpt;
import io.lrss.format.message.AnnotationJson;
import io.lrss.kafka.Outgoing;
import io.lrss.network.Annotation;
import io.lrss.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * A replay's annotations. A bad one is rejected as in a live job, and the user is told its line.
 */
final class ReplayAnnotations {
  private static final String FILE_NAME = "annotations.jsonl";

  private final List<Outgoing> rows;
  private final Map<Outgoing, Annotation> valid = new LinkedHashMap<>();
  private final Consumer<String> notes;

  ReplayAnnotations(Optional<Path> file, Settings settings, Consumer<String> notes) {
    this.notes = notes;
    ZoneId zone = settings.timeZone().orElse(ZoneOffset.UTC);
    rows = file.map(path -> AnnotationFile.read(path, zone)).orElse(List.of());
    for (Outgoing row : rows) {
      try {
        Annotation annotation = AnnotationJson.read(row.value());
        valid.put(row, annotation);
        if (annotation.time() == null) {
          notes.accept(
              "warning: " + row.place() + ": without a time, it comes before the first reading");
        }
      } catch (BadMessageException e) {
        notes.accept("warning: " + row.place() + " is rejected: " + e.detail());
      }
    }
  }

  /** The records for the annotations topic. */
  List<byte[]> records() {
    return rows.stream().map(Outgoing::value).toList();
  }

  /** Leaves them in the folder for the report, and warns of those whose network never came. */
  void finish(Path folder, Predicate<String> isNetwork) throws IOException {
    List<String> lines = new ArrayList<>();
    valid.forEach(
        (row, annotation) -> {
          lines.add(new String(AnnotationJson.write(annotation), UTF_8));
          String network = annotation.network();
          if (network != null && !isNetwork.test(network)) {
            notes.accept(
                "warning: " + row.place() + ": there is no network " + Excerpt.of(network));
          }
        });
    if (lines.isEmpty()) {
      Files.deleteIfExists(folder.resolve(FILE_NAME));
    } else {
      Files.write(folder.resolve(FILE_NAME), lines);
    }
  }
}
