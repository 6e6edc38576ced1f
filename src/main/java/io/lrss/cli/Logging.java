package io.lrss.cli;

/** Chooses how much the libraries may say. It must run before the first logger is made. */
final class Logging {
  private Logging() {}

  static void configure(boolean verbose) {
    if (verbose) {
      System.setProperty("lrss.log.level", "info");
      System.setProperty("lrss.log.own", "info");
      System.setProperty("lrss.log.trace", "full");
    }
  }
}
