package io.lrss.table.text;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;

/** Writes a workbook's sheet as text. Callers pass one in, so that the job jar needs none. */
public interface SheetWriter {
  /** The day that spreadsheets count from, unless a workbook says otherwise. */
  LocalDate DAY_ZERO = LocalDate.of(1899, 12, 30);

  /**
   * What was written.
   *
   * @param columns how many it has; their cells are separated by tabs
   * @param dayZero what a date that has lost its style counts its days from
   */
  record Written(String sheet, int columns, LocalDate dayZero, List<String> notes) {}

  /** Writes one sheet of a workbook to a file, in UTF-8. */
  Written write(Path workbook, Path out) throws IOException;
}
