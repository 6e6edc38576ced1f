package io.lrss.solver;

/** Tuning constants. */
final class X {
  static final double A = 1;
  static final double AL = 1;
  static final double ACAP = 2;
  static final double K = 0.25;
  static final double KL = 1;
  static final double FIRM = 0;
  static final double PRED = 1;
  static final double STIFF = 20;
  static final double ROUNDS = 20;
  static final double CGTOL = 1e-5;

  private X() {}
}
