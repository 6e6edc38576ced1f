package io.lrss.table.excel;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lrss.format.Excerpt;
import io.lrss.format.InputException;
import io.lrss.table.text.SheetWriter;
import io.lrss.table.text.SheetWriter.Written;
import java.io.BufferedWriter;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** An .xlsx or .xlsm file (ECMA-376), of which one sheet is written out as text. */
public final class Workbook {
  /** For the parts that list sheets and styles. */
  private static final int MAX_LIST_BYTES = 16 << 20;

  /** A sheet with so many numbers is a table; one with fewer may be a cover. */
  private static final int TABLE_CELLS = 200;

  private static final int MAX_COMPARED_SHEETS = 20;

  private record Sheet(String name, String part, boolean visible) {}

  private record Link(String type, String part) {}

  private final Archive archive;
  private final List<Sheet> sheets = new ArrayList<>();
  private final SharedStrings strings = new SharedStrings();
  private final LocalDate dayZero;
  private final CellStyles styles;

  private Workbook(Archive archive) throws IOException {
    this.archive = archive;
    String main = archive.has("_rels/.rels") ? part(links(""), "officeDocument") : null;
    if (main == null || !main.matches("(?i)(xl/.*|.*book.*)\\.xml")) {
      throw new InputException(
          "is a zip archive or a spreadsheet other than .xlsx; unpack it, or save it as .xlsx or CSV");
    }
    Map<String, Link> links = links(main);
    dayZero = readSheets(main, links) ? LocalDate.of(1904, 1, 1) : SheetWriter.DAY_ZERO;
    styles = new CellStyles(dayZero);
    String part = part(links, "styles");
    if (part != null) {
      try (XmlPart xml = archive.open(part, MAX_LIST_BYTES)) {
        styles.read(xml);
      }
    }
    part = part(links, "sharedStrings");
    if (part != null && archive.has(part)) {
      try (XmlPart xml = archive.open(part, Long.MAX_VALUE)) {
        strings.read(xml);
      }
    }
  }

  /**
   * Writes a sheet, or throws {@link InputException} if the file is no workbook, is damaged, or is
   * past a limit.
   *
   * @param wanted a sheet's name or its position from 1; null for the first that holds a table
   */
  public static SheetWriter sheet(@Nullable String wanted) {
    return (path, out) -> write(path, wanted, out);
  }

  private static Written write(Path path, @Nullable String wanted, Path out) throws IOException {
    try (Archive archive = new Archive(path)) {
      return new Workbook(archive).write(wanted, out);
    } catch (ZipException | EOFException e) {
      throw new InputException("is a spreadsheet or a zip archive that is damaged or cut off", e);
    }
  }

  private Written write(@Nullable String wanted, Path out) throws IOException {
    List<Sheet> visible = sheets.stream().filter(Sheet::visible).toList();
    Sheet sheet = wanted == null ? firstTable(visible) : find(wanted);
    MergedCells merged = new MergedCells();
    SheetText text = write(sheet, merged, out);
    if (!merged.isEmpty()) {
      text = write(sheet, merged, out); // They are known only once the sheet has been read.
    }
    List<String> notes = new ArrayList<>();
    if (wanted == null && visible.size() > 1) {
      notes.add(
          "only the sheet %s is read, of %s; --sheet chooses"
              .formatted(Excerpt.of(sheet.name()), show(visible)));
    }
    if (text.uncomputed() > 0) {
      notes.add(
          "%d formulas have no saved result, and are read as missing; open and save it in a spreadsheet program"
              .formatted(text.uncomputed()));
    }
    return new Written(sheet.name(), text.width(), dayZero, notes);
  }

  private SheetText write(Sheet sheet, MergedCells merged, Path file) throws IOException {
    try (Writer out =
        new BufferedWriter(new OutputStreamWriter(Files.newOutputStream(file), UTF_8))) {
      return write(sheet, merged, out, Long.MAX_VALUE);
    }
  }

  private SheetText write(Sheet sheet, MergedCells merged, Writer out, long enoughCells)
      throws IOException {
    SheetText text = new SheetText(strings, styles, merged, out, archive.allowedBytes());
    try (XmlPart xml = archive.open(sheet.part(), Long.MAX_VALUE)) {
      text.write(xml, enoughCells);
    }
    return text;
  }

  /** The first that is large enough to be a table, or else the largest. */
  private Sheet firstTable(List<Sheet> visible) throws IOException {
    if (visible.isEmpty()) {
      throw new InputException("the workbook has no visible sheet of cells");
    }
    Sheet best = visible.get(0);
    long most = 0;
    int compared = visible.size() == 1 ? 0 : Math.min(visible.size(), MAX_COMPARED_SHEETS);
    for (int i = 0; i < compared && most < TABLE_CELLS; i++) {
      long cells =
          write(visible.get(i), new MergedCells(), Writer.nullWriter(), TABLE_CELLS)
              .cellsWithDigits();
      if (cells > most) {
        best = visible.get(i);
        most = cells;
      }
    }
    return best;
  }

  private Sheet find(String wanted) {
    for (Sheet sheet : sheets) {
      if (sheet.name().strip().equalsIgnoreCase(wanted.strip())) {
        return sheet;
      }
    }
    int position = index(wanted);
    if (position < 1 || position > sheets.size()) {
      throw new InputException(
          "--sheet: there is no sheet %s; the sheets are %s"
              .formatted(Excerpt.of(wanted), show(sheets)));
    }
    return sheets.get(position - 1);
  }

  private static String show(List<Sheet> sheets) {
    return Excerpt.of(sheets.stream().map(Sheet::name).toList());
  }

  /** Lists the sheets, less charts, and says whether days count from 1904. */
  private boolean readSheets(String main, Map<String, Link> links) throws IOException {
    boolean from1904 = false;
    try (XmlPart xml = archive.open(main, MAX_LIST_BYTES)) {
      while (xml.nextWithin(0)) {
        Link link = xml.name().equals("sheet") ? links.get(xml.attribute("id")) : null;
        if (link != null && link.type().equals("worksheet")) {
          boolean visible = List.of("", "visible").contains(xml.attribute("state"));
          sheets.add(new Sheet(xml.attribute("name"), link.part(), visible));
        }
        from1904 |= List.of("1", "true").contains(xml.attribute("date1904"));
      }
    }
    return from1904;
  }

  /** The parts that a part refers to, by id. The empty name stands for the whole package. */
  private Map<String, Link> links(String from) throws IOException {
    String folder = from.substring(0, from.lastIndexOf('/') + 1);
    String list = folder + "_rels/" + from.substring(folder.length()) + ".rels";
    Map<String, Link> links = new HashMap<>();
    try (XmlPart xml = archive.open(list, MAX_LIST_BYTES)) {
      while (xml.find("Relationship")) {
        String type = xml.attribute("Type");
        String target = xml.attribute("Target").replace('\\', '/');
        links.put(
            xml.attribute("Id"),
            new Link(
                type.substring(type.lastIndexOf('/') + 1),
                target.startsWith("/") ? target.substring(1) : folder + target));
      }
    }
    return links;
  }

  private static @Nullable String part(Map<String, Link> links, String type) {
    return links.values().stream()
        .filter(link -> link.type().equals(type))
        .map(Link::part)
        .findFirst()
        .orElse(null);
  }

  /** A whole number from 0, or -1 for any other text. */
  static int index(String digits) {
    boolean valid =
        !digits.isEmpty()
            && digits.length() < 10
            && digits.chars().allMatch(c -> c >= '0' && c <= '9');
    return valid ? Integer.parseInt(digits) : -1;
  }
}
