package io.lrss.format;

/** Input that cannot be used. The message is for the user: it names the cause and the place. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** With a message that is complete as it is. */
  public InputException(String message) {
    super(message);
  }

  /** With the failure behind it, which only a verbose run shows. */
  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
