package io.lrss.format.message;

import io.lrss.network.Rejection.Reason;

/** Ends the decoding of a record. It has no stack trace, since a bad feed raises millions. */
final class BadMessage extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final Reason reason;
  private final String detail;

  BadMessage(Reason reason, String detail) {
    super(detail, null, false, false);
    this.reason = reason;
    this.detail = detail;
  }

  static BadMessage malformed(String detail) {
    return new BadMessage(Reason.MALFORMED, detail);
  }

  static BadMessage invalid(String detail) {
    return new BadMessage(Reason.INVALID, detail);
  }

  static BadMessage pastLimit(String what, String limit, int size) {
    return new BadMessage(Reason.LIMIT, what + " is past the limit on " + limit + ", " + size);
  }

  Reason reason() {
    return reason;
  }

  String detail() {
    return detail;
  }
}
