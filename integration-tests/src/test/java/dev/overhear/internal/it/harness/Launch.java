package dev.overhear.internal.it.harness;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** A command line that is being put together. Collections among its words are spread. */
public final class Launch {
  /** Most of the JVMs that the tests start end before compiling has paid. */
  public static final List<String> SHORT_LIVED =
      List.of("-XX:TieredStopAtLevel=1", "-XX:CompileThresholdScaling=5");

  private final ProcessBuilder builder = new ProcessBuilder(new ArrayList<>());

  public Launch(Object... words) {
    builder.environment().remove("JAVA_TOOL_OPTIONS");
    with(words);
  }

  public Launch with(Object... words) {
    for (Object word : words) {
      if (word instanceof Collection<?> several) {
        with(several.toArray());
      } else {
        builder.command().add(word.toString());
      }
    }
    return this;
  }

  public Launch env(String name, Object value) {
    builder.environment().put(name, value.toString());
    return this;
  }

  public Launch in(Path folder) {
    builder.directory(folder.toFile());
    return this;
  }

  public List<String> words() {
    return builder.command();
  }

  ProcessBuilder builder() {
    return builder;
  }
}
