package io.lrss.cli;

import java.io.PrintWriter;
import java.time.Duration;
import picocli.CommandLine.Model.CommandSpec;

/** A command's two streams: results, and notes with a line of progress that only a person sees. */
final class Terminal implements AutoCloseable {
  private static final Duration REDRAW = Duration.ofMillis(100);
  private static final int BAR = 24;
  private static final String ERASE_LINE = "\r\033[K";

  /** Java can tell only whether stdin and stdout are a terminal, so the launcher says. */
  private final boolean interactive = Boolean.getBoolean("lrss.terminal");

  private final PrintWriter out;
  private final PrintWriter err;
  private String shownPhase = "";
  private long shownAt;

  Terminal(CommandSpec command) {
    out = command.commandLine().getOut();
    err = command.commandLine().getErr();
  }

  /** Whether a person sees the progress. */
  boolean isInteractive() {
    return interactive;
  }

  /** A line for stdout, at once. */
  synchronized void result(String line) {
    erase();
    out.println(printable(line));
    out.flush();
  }

  /** A line for stderr. */
  synchronized void note(String line) {
    erase();
    err.println("lrss: " + printable(line));
    err.flush();
  }

  synchronized void progress(String phase, long done, long total) {
    if (!interactive
        || (phase.equals(shownPhase) && System.nanoTime() - shownAt < REDRAW.toNanos())) {
      return;
    }
    shownPhase = phase;
    shownAt = System.nanoTime();
    int filled = (int) (BAR * Math.min(done, total) / total);
    String bar = "#".repeat(filled) + "-".repeat(BAR - filled);
    String detail = done == 0 ? "..." : " [%s] %,d of %,d".formatted(bar, done, total);
    err.print(ERASE_LINE + phase + detail);
    err.flush();
  }

  /** Names come from the feed, and must not be able to steer the terminal or forge a line. */
  private static String printable(String text) {
    return text.replaceAll("\\p{Cc}", "\uFFFD");
  }

  private void erase() {
    if (!shownPhase.isEmpty()) {
      shownPhase = "";
      err.print(ERASE_LINE);
      err.flush();
    }
  }

  @Override
  public synchronized void close() {
    erase();
  }
}
