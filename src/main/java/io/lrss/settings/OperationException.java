package io.lrss.settings;

/** A failure of the surroundings (a broker, a disk, a port), with a message for the operator. */
public final class OperationException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The message names the cause and what to do about it. */
  public OperationException(String message) {
    super(message);
  }

  /** The cause is shown only with {@code --verbose}. */
  public OperationException(String message, Throwable cause) {
    super(message, cause);
  }

  /** What the innermost cause of a failure says. */
  public static String rootMessage(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    String message = root.getMessage();
    return message == null ? root.getClass().getSimpleName() : message;
  }
}
