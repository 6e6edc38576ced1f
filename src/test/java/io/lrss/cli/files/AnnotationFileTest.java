package io.lrss.cli.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lrss.format.message.AnnotationJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AnnotationFileTest {
  @TempDir Path folder;

  private List<String> times(String rows) throws IOException {
    Path file = Files.writeString(folder.resolve("visits.csv"), "time,sensor,action\n" + rows);
    return AnnotationFile.read(file, ZoneOffset.UTC).stream()
        .map(row -> AnnotationJson.read(row.value()).time().toString())
        .toList();
  }

  @Test
  void anyOneDateSettlesTheOrderOfDayAndMonth() throws IOException {
    assertThat(times("3/2/2026 9:00,a,accept\n3/13/2026 9:00,b,accept\n"))
        .containsExactly("2026-03-02T09:00:00Z", "2026-03-13T09:00:00Z");
    assertThatThrownBy(() -> times("3/2/2026 9:00,a,accept\n")).hasMessageContaining("3/2/2026");
  }

  @Test
  void aSpreadsheetsCountOfDaysIsNotTakenForSeconds() {
    assertThatThrownBy(() -> times("46094.375,a,accept\n"))
        .hasMessageContaining("line 2: 46094.375 looks like a spreadsheet's count of days");
  }
}
