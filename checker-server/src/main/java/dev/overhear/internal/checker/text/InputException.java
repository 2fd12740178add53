package dev.overhear.internal.checker.text;

/**
 * Bad usage or bad input. The message names the file, the place and the remedy, and is all that is
 * shown.
 */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public InputException(String message) {
    super(message);
  }

  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
