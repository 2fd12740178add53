package dev.overhear.testkit;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How the properties came out. Its {@link #toString} has the witnesses, as the terminal shows them.
 */
public final class Verdicts {
  private final Map<String, Map<?, ?>> properties = new LinkedHashMap<>();
  private final String text;

  Verdicts(Map<?, ?> report) {
    maps(report.get("properties"))
        .forEach(property -> properties.put(String.valueOf(property.get("name")), property));
    text = String.valueOf(report.get("text"));
  }

  /** The verdict on the property of this name. */
  public Verdict of(String property) {
    return Verdict.valueOf(String.valueOf(find(property).get("verdict")).toUpperCase(Locale.ROOT));
  }

  /** For each violation of a property, the values of its variables. Whole numbers are longs. */
  public List<Map<String, @Nullable Object>> witnesses(String property) {
    return maps(find(property).get("violations"))
        .map(
            violation -> {
              Map<String, @Nullable Object> witness = new LinkedHashMap<>();
              ((Map<?, ?>) requireNonNull(violation.get("witness")))
                  .forEach((name, value) -> witness.put(String.valueOf(name), value));
              return Collections.unmodifiableMap(witness);
            })
        .toList();
  }

  /** Fails unless there are properties, and all hold. */
  public void assertHolds() {
    require(
        !properties.isEmpty()
            && properties.keySet().stream().allMatch(name -> of(name) == Verdict.HOLDS),
        "all properties to hold");
  }

  /**
   * Fails unless exactly these properties are violated. With none given, the others may still be
   * undecided.
   */
  public void assertViolated(String... names) {
    Stream.of(names).forEach(this::find);
    Set<String> violated =
        properties.keySet().stream()
            .filter(name -> of(name) == Verdict.VIOLATED)
            .collect(Collectors.toSet());
    require(
        violated.equals(Set.copyOf(List.of(names))),
        names.length == 0 ? "no violation" : "violations of just " + String.join(", ", names));
  }

  @Override
  public String toString() {
    return text;
  }

  private void require(boolean met, String expectation) {
    if (!met) {
      throw new AssertionError("expected " + expectation + ", but:\n" + text);
    }
  }

  private Map<?, ?> find(String name) {
    Map<?, ?> property = properties.get(name);
    if (property == null) {
      throw new IllegalArgumentException(
          "there is no property '" + name + "' among " + properties.keySet());
    }
    return property;
  }

  private static Stream<Map<?, ?>> maps(@Nullable Object list) {
    return ((List<?>) requireNonNull(list)).stream().map(item -> (Map<?, ?>) item);
  }
}
