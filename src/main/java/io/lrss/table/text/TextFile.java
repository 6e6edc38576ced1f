package io.lrss.table.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.lrss.format.Excerpt;
import io.lrss.format.InputException;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A file's text, to be read as often as needed: unzipped, decoded, less its byte-order mark. A
 * workbook's is one sheet, with tabs between the cells.
 */
public final class TextFile implements Closeable {
  private static final int HEAD_BYTES = 1 << 16;
  private static final Charset WESTERN = Charset.forName("windows-1252");

  /** Work on a file's text. */
  public interface Use<T> {
    T apply(TextFile file) throws IOException;
  }

  private Path path;
  private boolean copied;
  private Charset charset = UTF_8;
  private final List<String> notes = new ArrayList<>();
  private SheetWriter.@Nullable Written workbook;

  private TextFile(Path path) {
    this.path = path;
  }

  /** Runs the work, and turns whatever goes wrong into a message that starts with the path. */
  public static <T> T read(Path path, @Nullable Charset encoding, Use<T> use) {
    return read(path, encoding, null, use);
  }

  /** The same, for a file that may be a workbook. */
  public static <T> T read(
      Path path, @Nullable Charset encoding, @Nullable SheetWriter sheet, Use<T> use) {
    try (TextFile file = new TextFile(path)) {
      file.prepare(encoding, sheet);
      return use.apply(file);
    } catch (InputException e) {
      throw new InputException(path + ": " + e.getMessage(), e);
    } catch (UncheckedIOException e) {
      throw failure(path, e.getCause() == null ? new IOException(e) : e.getCause());
    } catch (IOException e) {
      throw failure(path, e);
    }
  }

  private static InputException failure(Path path, IOException e) {
    String cause = "cannot be read: " + e.getMessage();
    if (e instanceof NoSuchFileException) {
      cause = "no such file";
    } else if (e instanceof AccessDeniedException) {
      cause = "permission denied";
    } else if (e instanceof EOFException) {
      cause = "the gzip file is cut off";
    }
    return new InputException(path + ": " + cause, e);
  }

  private void prepare(@Nullable Charset given, @Nullable SheetWriter sheet) throws IOException {
    if (Files.isDirectory(path)) {
      throw new InputException("is a folder, not a file");
    }
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      copyPipe();
    }
    String head;
    try (InputStream in = bytes()) {
      head = new String(in.readNBytes(HEAD_BYTES), ISO_8859_1);
    }
    if (head.startsWith("PK\3\4")) {
      if (sheet == null) {
        throw new InputException("is a spreadsheet or a zip archive; save or unpack it as CSV");
      }
      unpackSheet(sheet);
      return;
    }
    refuseOtherKinds(head);
    Charset marked = marked(head);
    charset = marked != null ? marked : given != null ? given : unmarked(head);
    if (decodes()) {
      return;
    }
    if (marked != null || given != null || !charset.equals(UTF_8)) {
      throw new InputException("is damaged, or is not " + charset + " text; see --encoding");
    }
    assumeWestern(head);
  }

  /** A pipe can be read only once. */
  private void copyPipe() throws IOException {
    try (InputStream in = Files.newInputStream(path)) {
      path = Files.createTempFile("lrss-", ".table");
      copied = true;
      try (OutputStream out = Files.newOutputStream(path)) {
        in.transferTo(out);
      }
    }
  }

  private void unpackSheet(SheetWriter sheet) throws IOException {
    Path source = path;
    boolean sourceIsCopy = copied;
    path = Files.createTempFile("lrss-", ".table");
    copied = true;
    try {
      workbook = sheet.write(source, path);
      notes.addAll(workbook.notes());
    } finally {
      if (sourceIsCopy) {
        Files.delete(source);
      }
    }
  }

  private static void refuseOtherKinds(String head) {
    if (head.startsWith("\u00D0\u00CF\u0011\u00E0")) {
      throw new InputException(
          "is an .xls spreadsheet, or has a password; save it as .xlsx without one, or as CSV");
    }
    if (head.startsWith("PAR1\u0015") || head.startsWith("\u0089HDF") || head.startsWith("CDF\1")) {
      throw new InputException("is a Parquet, HDF or netCDF file; export it as CSV");
    }
  }

  private static @Nullable Charset marked(String head) {
    if (head.startsWith("\u00FF\u00FE\0\0") || head.startsWith("\0\0\u00FE\u00FF")) {
      return Charset.forName("UTF-32");
    }
    if (head.startsWith("\u00FF\u00FE") || head.startsWith("\u00FE\u00FF")) {
      return head.charAt(0) == '\u00FF' ? UTF_16LE : UTF_16BE;
    }
    return head.startsWith("\u00EF\u00BB\u00BF") ? UTF_8 : null;
  }

  /** In UTF-16 every other byte of a table's digits is zero. */
  private static Charset unmarked(String head) {
    int[] zeros = new int[2];
    int controls = 0;
    for (int i = 0; i < head.length(); i++) {
      zeros[i % 2] += head.charAt(i) == 0 ? 1 : 0;
      controls += head.charAt(i) > 0 && head.charAt(i) < '\t' ? 1 : 0;
    }
    int more = Math.max(zeros[0], zeros[1]);
    if (more > head.length() / 4 && Math.min(zeros[0], zeros[1]) < more / 10 + 1) {
      return zeros[1] > zeros[0] ? UTF_16LE : UTF_16BE;
    }
    if (controls > head.length() / 100 + 1) {
      throw new InputException("is binary, not a table of text");
    }
    return UTF_8;
  }

  /** Western words have a letter or two beyond ASCII; other scripts give whole runs of them. */
  private void assumeWestern(String head) throws IOException {
    refuseDamagedUtf8();
    charset = WESTERN;
    if (Pattern.compile("[\u0080-\u00FF]{4}").matcher(head).find() || !decodes()) {
      throw new InputException(
          "is neither UTF-8 nor Western European text; name its code page with --encoding,"
              + " such as windows-1251 or Shift_JIS");
    }
    Matcher word =
        Pattern.compile("\\w{0,20}[^\\p{ASCII}]\\w{0,20}")
            .matcher(new String(head.getBytes(ISO_8859_1), WESTERN));
    notes.add(
        "is not UTF-8, and was read as windows-1252"
            + (word.find() ? ", which gives " + Excerpt.of(word.group()) : "")
            + "; --encoding names another code page");
  }

  /** A code page seldom makes valid UTF-8 by chance, so a file with much of it is damaged UTF-8. */
  private void refuseDamagedUtf8() throws IOException {
    long valid = 0;
    long invalid = 0;
    long line = 1;
    char[] block = new char[HEAD_BYTES];
    try (Reader in = new InputStreamReader(bytes(), UTF_8)) {
      for (int count = in.read(block); count >= 0; count = in.read(block)) {
        for (int i = 0; i < count; i++) {
          invalid += block[i] == '\uFFFD' ? 1 : 0;
          valid += block[i] > '\u007F' && block[i] != '\uFFFD' ? 1 : 0;
          line += invalid == 0 && block[i] == '\n' ? 1 : 0;
        }
      }
    }
    if (valid >= invalid) {
      throw new InputException(
          "line "
              + line
              + " has bytes that are not UTF-8; mend it, or name the file's code page with --encoding");
    }
  }

  private boolean decodes() throws IOException {
    try (Reader in = open()) {
      in.transferTo(Writer.nullWriter());
      return true;
    } catch (CharacterCodingException e) {
      return false;
    }
  }

  private InputStream bytes() throws IOException {
    InputStream in = new BufferedInputStream(Files.newInputStream(path), HEAD_BYTES);
    try {
      in.mark(2);
      boolean zipped = in.read() == 0x1F && in.read() == 0x8B;
      in.reset();
      return zipped ? new GZIPInputStream(in, HEAD_BYTES) : in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  public Reader open() throws IOException {
    Reader in = new BufferedReader(new InputStreamReader(bytes(), charset.newDecoder()));
    try {
      do {
        in.mark(1);
      } while (in.read() == '\uFEFF');
      in.reset();
      return in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /** Whether it is a sheet of several columns. One of a single column may be pasted CSV. */
  boolean hasTabs() {
    return workbook != null && workbook.columns() > 1;
  }

  /** The sheet that it is, if it is one. */
  public @Nullable String sheet() {
    return workbook == null ? null : workbook.sheet();
  }

  /** The day that its counts of days start from. */
  public LocalDate dayZero() {
    return workbook == null ? SheetWriter.DAY_ZERO : workbook.dayZero();
  }

  public Charset charset() {
    return charset;
  }

  public List<String> notes() {
    return notes;
  }

  @Override
  public void close() throws IOException {
    if (copied) {
      Files.deleteIfExists(path);
    }
  }
}
