package io.lrss.table.excel;

import io.lrss.format.Excerpt;
import io.lrss.format.InputException;
import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** The zip file that a workbook is, with limits on what it may unpack to. */
final class Archive implements Closeable {
  /** What the parts that are read may unpack to: a multiple of the file's size, between bounds. */
  private static final int MAX_RATIO = 100;

  private static final long MIN_ALLOWED_BYTES = 16 << 20;
  private static final long MAX_ALLOWED_BYTES = 1 << 30;

  /** The list of a zip file's parts is held in the heap. */
  private static final int MAX_DIRECTORY_BYTES = 16 << 20;

  private static final int END_RECORD_BYTES = 22;
  private static final int END_RECORD_MARK = 0x06054b50;

  private final ZipFile zip;
  private final Map<String, ZipEntry> entries = new HashMap<>();
  private final long allowedBytes;
  private final Map<String, Long> opened = new HashMap<>();
  private long openedBytes;

  Archive(Path path) throws IOException {
    long size = Files.size(path);
    allowedBytes = Math.max(MIN_ALLOWED_BYTES, Math.min(MAX_ALLOWED_BYTES, MAX_RATIO * size));
    if (size > MAX_DIRECTORY_BYTES && directoryBytes(path) > MAX_DIRECTORY_BYTES) {
      throw pastLimit("the list of a workbook's parts", MAX_DIRECTORY_BYTES + " bytes");
    }
    zip = new ZipFile(path.toFile());
    zip.stream().forEach(entry -> entries.putIfAbsent(key(entry.getName()), entry));
  }

  /**
   * Parts' names are relative URIs that ignore case, and some writers part them with backslashes.
   */
  private static String key(String part) {
    Deque<String> path = new ArrayDeque<>();
    for (String name : part.toLowerCase(Locale.ROOT).replace("%20", " ").split("[/\\\\]", -1)) {
      if (name.equals("..")) {
        path.pollLast();
      } else if (!name.isEmpty() && !name.equals(".")) {
        path.add(name);
      }
    }
    return String.join("/", path);
  }

  /** The size that the last record of the file states, or 0 if it has no such record. */
  private static long directoryBytes(Path path) throws IOException {
    byte[] tail = new byte[END_RECORD_BYTES + 0xFFFF];
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
      file.seek(file.length() - tail.length);
      file.readFully(tail);
    }
    ByteBuffer bytes = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN);
    for (int at = tail.length - END_RECORD_BYTES; at >= 0; at--) {
      if (bytes.getInt(at) == END_RECORD_MARK) {
        return Integer.toUnsignedLong(bytes.getInt(at + 12));
      }
    }
    return 0;
  }

  static InputException pastLimit(String what, Object limit) {
    return new InputException("is past the limit on " + what + ", " + limit + "; save it as CSV");
  }

  static InputException damaged(String cause) {
    return new InputException("the workbook is damaged: " + cause);
  }

  /** How many bytes it may unpack to, and how many characters a sheet may give. */
  long allowedBytes() {
    return allowedBytes;
  }

  boolean has(String part) {
    return entries.containsKey(key(part));
  }

  /** Opens a part of at most so many bytes. Its stated size is checked now, and then held to. */
  XmlPart open(String part, long maxBytes) throws IOException {
    ZipEntry entry = entries.get(key(part));
    if (entry == null) {
      throw damaged("it lacks " + Excerpt.of(part));
    }
    long size = entry.getSize();
    if (size > maxBytes) {
      throw pastLimit("the unpacked size of " + Excerpt.of(part), maxBytes + " bytes");
    }
    openedBytes += opened.put(entry.getName(), size) == null ? size : 0;
    if (openedBytes > allowedBytes) {
      throw pastLimit("the unpacked size of a workbook of its size", allowedBytes + " bytes");
    }
    return new XmlPart(part, zip.getInputStream(entry), size, entry.getCrc());
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }
}
