package io.lrss.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Random;

/** Damages good input at random, for the fuzz tests. */
public final class Mutations {
  private static final List<String> PIECES =
      List.of(
          "\"",
          "\\",
          ",",
          ";",
          " ",
          "\t",
          "\n",
          "\r",
          "=",
          "#",
          "{",
          "}",
          "[",
          "]",
          ":",
          "-",
          ".",
          "'",
          "%",
          "\0",
          "null",
          "NaN",
          "1e999",
          "1e-99999999999",
          "0",
          "24",
          "99999999999999999999",
          "-9223372036854775808",
          "\\ud800",
          "é",
          "😀",
          "１",
          "+18:00",
          "9999-12-31T24:00:00",
          "0000",
          "time",
          "Jan",
          "PM",
          "{}",
          "[]",
          "true");

  private Mutations() {}

  /** The text with one to four stretches cut, repeated or replaced. */
  public static byte[] of(String text, Random random) {
    byte[] bytes = text.getBytes(UTF_8);
    for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
      int from = random.nextInt(bytes.length + 1);
      int to = Math.min(bytes.length, from + random.nextInt(random.nextInt(10) == 0 ? 200 : 5));
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      out.write(bytes, 0, from);
      switch (random.nextInt(8)) {
        case 0 -> out.write(random.nextInt(256));
        case 1 -> to = Math.max(0, from - random.nextInt(30));
        case 2 -> to = Math.min(bytes.length, to + 1);
        default -> out.writeBytes(PIECES.get(random.nextInt(PIECES.size())).getBytes(UTF_8));
      }
      out.write(bytes, to, bytes.length - to);
      bytes = out.toByteArray();
    }
    return bytes;
  }
}
