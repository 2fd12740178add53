package dev.overhear.internal.checker.text;

import java.util.stream.Stream;

/** Describes what a plugin threw. */
public final class PluginFault {
  private PluginFault() {}

  /**
   * Names the exception, and the first place in its stack that is not in the JDK or in Overhear.
   */
  public static String describe(String thrower, Throwable thrown) {
    return thrown instanceof Described
        ? String.valueOf(thrown.getMessage())
        : thrower + " threw " + thrown + placeIn(thrown.getStackTrace());
  }

  public static String placeIn(StackTraceElement[] stack) {
    return Stream.of(stack)
        .filter(
            frame ->
                frame.getModuleName() == null && !frame.getClassName().startsWith("dev.overhear."))
        .findFirst()
        .map(frame -> " at " + frame.getFileName() + ":" + frame.getLineNumber())
        .orElse("");
  }

  /** A fault that has been put into words already. */
  public static final class Described extends RuntimeException {
    public Described(String description) {
      super(description);
    }
  }
}
