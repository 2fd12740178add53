package dev.overhear.internal.testkit;

import dev.overhear.property.Property;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One checker of the bundle. What it refuses comes out as an {@link IllegalArgumentException} with
 * its message.
 */
public final class EmbeddedChecker {
  private static final String CLASS = "dev.overhear.internal.checker.cli.Embedded";

  private final Bundle bundle;
  private final Object target;

  /** The files are under the names of the command line's options. */
  public EmbeddedChecker(List<Property> properties, Map<String, List<Path>> files) {
    try {
      bundle = Bundle.get();
      target =
          bundle
              .loader
              .loadClass(CLASS)
              .getConstructors()[0]
              .newInstance(properties, files, bundle.scratch());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (ReflectiveOperationException e) {
      throw unwrapped(e);
    }
  }

  /** Returns the JSON report as maps and lists, with the terminal's words under "text". */
  public Map<?, ?> check(List<Map<String, @Nullable Object>> lines) {
    return (Map<?, ?>) call("check", lines, bundle.scratch());
  }

  /** Starts to listen, and returns the flag for a JVM. */
  public String open(Optional<Long> seed) {
    return (String) call("open", bundle.agentJar, seed);
  }

  public String page() {
    return (String) call("page");
  }

  public List<?> fault(String verb, String argument) {
    return (List<?>) call("fault", verb, argument);
  }

  public void cut() {
    call("cut");
  }

  public Map<?, ?> finish() {
    return (Map<?, ?>) call("finish");
  }

  public Path scratch() {
    return bundle.scratch();
  }

  private Object call(String name, Object... arguments) {
    try {
      Method method =
          Stream.of(target.getClass().getMethods())
              .filter(candidate -> candidate.getName().equals(name))
              .findFirst()
              .orElseThrow();
      return Objects.requireNonNullElse(method.invoke(target, arguments), "");
    } catch (ReflectiveOperationException e) {
      throw unwrapped(e);
    }
  }

  private static RuntimeException unwrapped(ReflectiveOperationException wrapper) {
    Throwable cause = Objects.requireNonNullElse(wrapper.getCause(), wrapper);
    return cause.getClass().getSimpleName().equals("InputException")
        ? new IllegalArgumentException(cause.getMessage(), cause)
        : new IllegalStateException(cause);
  }
}
