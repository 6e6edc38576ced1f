package io.lrss.table.excel;

import io.lrss.format.Excerpt;
import io.lrss.table.text.RowReader;
import java.io.IOException;
import java.io.Writer;
import java.util.BitSet;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Writes a sheet as lines of cells between tabs. Row 7 of the sheet is line 7 of the text. */
final class SheetText {
  /** Excel's own limits. */
  private static final int MAX_ROWS = 1_048_576;

  private static final int MAX_COLUMNS = 16_384;

  /** Control characters, raw or as Excel escapes them. */
  private static final Pattern CONTROL = Pattern.compile("\\p{Cc}|_x00[01]\\p{XDigit}_");

  private final SharedStrings strings;
  private final CellStyles styles;
  private final MergedCells merged;
  private final BitSet clockColumns = new BitSet();
  private final Writer out;
  private final long maxChars;
  private long chars;
  private int row;
  private int width;
  private long filled;
  private long uncomputed;

  SheetText(
      SharedStrings strings, CellStyles styles, MergedCells merged, Writer out, long maxChars) {
    this.merged = merged;
    this.strings = strings;
    this.styles = styles;
    this.out = out;
    this.maxChars = maxChars;
  }

  /**
   * Writes rows until the sheet ends, or so many cells with a digit have come. It also collects the
   * merged cells, which a sheet lists after its rows.
   */
  void write(XmlPart xml, long enoughCells) throws IOException {
    while (filled < enoughCells && xml.nextWithin(0)) {
      if (xml.name().equals("mergeCell")) {
        merged.add(xml.attribute("ref"));
      }
      if (!xml.name().equals("row")) {
        continue;
      }
      String stated = xml.attribute("r");
      int number = stated.isEmpty() ? row + 1 : Workbook.index(stated);
      if (number <= row) {
        throw Archive.damaged("row " + Excerpt.of(stated) + " follows row " + row);
      }
      if (number > MAX_ROWS) {
        throw Archive.pastLimit("rows in a sheet", MAX_ROWS);
      }
      write("\n".repeat(number - row - 1));
      row = number;
      writeRow(xml);
    }
  }

  private void writeRow(XmlPart xml) throws IOException {
    SortedMap<Integer, String> cells = cells(xml);
    if (!merged.isEmpty()) {
      merged.fill(row, cells);
    }
    int tabs = 0;
    for (Map.Entry<Integer, String> entry : cells.entrySet()) {
      String cell = entry.getValue();
      write("\t".repeat(entry.getKey() - tabs));
      write(cell.startsWith("\"") ? '"' + cell.replace("\"", "\"\"") + '"' : cell);
      tabs = entry.getKey();
      width = Math.max(width, tabs + 1);
      filled += cell.chars().anyMatch(Character::isDigit) ? 1 : 0;
    }
    // A sheet stores no empty cells, so a row that ends in some has not been cut short.
    write("\t".repeat(Math.max(0, width - 1 - tabs)) + "\n");
  }

  /** The cells of a row that hold something, by column. */
  private SortedMap<Integer, String> cells(XmlPart xml) {
    SortedMap<Integer, String> cells = new TreeMap<>();
    int column = -1;
    int length = 0;
    for (int depth = xml.depth(); xml.nextWithin(depth); ) {
      if (xml.name().equals("c")) {
        column = column(xml.attribute("r"), column);
        String cell = cell(xml, column);
        length += cell.length();
        if (length > RowReader.MAX_LINE_CHARS) {
          throw Archive.pastLimit("the text of a row", RowReader.MAX_LINE_CHARS + " characters");
        }
        if (!cell.isEmpty()) {
          cells.put(column, cell);
        }
      }
    }
    return cells;
  }

  /** From 0, by the letters of a reference such as AB12. */
  private int column(String reference, int previous) {
    int number = reference.isEmpty() ? previous + 2 : 0;
    for (int i = 0; i < reference.length() && number <= MAX_COLUMNS; i++) {
      char letter = Character.toUpperCase(reference.charAt(i));
      number = letter >= 'A' && letter <= 'Z' ? 26 * number + letter - 'A' + 1 : number;
    }
    if (number > MAX_COLUMNS) {
      throw Archive.pastLimit("columns in a sheet", MAX_COLUMNS);
    }
    if (number - 1 <= previous) {
      throw Archive.damaged("the cell " + Excerpt.of(reference) + " is out of place in row " + row);
    }
    return number - 1;
  }

  private String cell(XmlPart xml, int column) {
    String type = xml.attribute("t");
    String style = xml.attribute("s");
    String value = "";
    boolean isFormula = false;
    for (int depth = xml.depth(); xml.nextWithin(depth); ) {
      switch (xml.name()) {
        case "v" -> value = xml.text().strip();
        case "is" -> value = xml.richText();
        case "f" -> isFormula = true;
        default -> {}
      }
    }
    if (value.isEmpty()) {
      uncomputed += isFormula && !type.equals("str") ? 1 : 0;
      return "";
    }
    String text =
        switch (type) {
          case "s" -> strings.get(value);
          case "b" -> value.equals("1") ? "TRUE" : "FALSE";
          case "", "n" -> number(value, style, column);
          default -> value;
        };
    return CONTROL.matcher(text).replaceAll(" ").strip();
  }

  private String number(String value, String style, int column) {
    String text = styles.spell(value, style, clockColumns.get(column));
    if (text.indexOf(':') == 2) {
      clockColumns.set(column);
    }
    return text;
  }

  private void write(String text) throws IOException {
    chars += text.length();
    if (chars > maxChars) {
      throw Archive.pastLimit("the text of a workbook of its size", maxChars + " characters");
    }
    out.write(text);
  }

  /** The columns up to the last that holds something. */
  int width() {
    return width;
  }

  /** The cells that may be readings or times. */
  long cellsWithDigits() {
    return filled;
  }

  /** The formulas that were saved without their results. */
  long uncomputed() {
    return uncomputed;
  }
}
