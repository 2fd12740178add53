package dev.overhear.internal.checker.text;

import java.util.stream.Stream;

/** Describes what a plugin threw. */
public final class PluginFault {
  private PluginFault() {}

  /**
   * Names the exception, and the first place in its stack that is not in the JDK or in Overhear.
   */
  public static String describe(String thrower, Throwable thrown) {
    String place =
        Stream.of(thrown.getStackTrace())
            .filter(
                frame ->
                    frame.getModuleName() == null
                        && !frame.getClassName().startsWith("dev.overhear."))
            .findFirst()
            .map(frame -> " at " + frame.getFileName() + ":" + frame.getLineNumber())
            .orElse("");
    return thrower + " threw " + thrown + place;
  }
}
