package dev.overhear.internal.checker.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.checker.verdict.PropertyResult;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each rule of the language's meaning, on a small run. The cases are in meaning.txt. */
class MeaningTest {
  /** A case is a title, a spec, and then pairs of a story and what must come of it. */
  static Stream<Arguments> cases() throws IOException {
    try (InputStream in = MeaningTest.class.getResourceAsStream("meaning.txt")) {
      return Stream.of(new String(in.readAllBytes(), UTF_8).split("\n\n"))
          .flatMap(
              block -> {
                List<String> lines = block.lines().toList();
                return lines.stream()
                    .skip(2)
                    .map(line -> line.split(" => "))
                    .map(run -> Arguments.of(lines.get(0), lines.get(1), run[0], run[1]));
              });
    }
  }

  @ParameterizedTest(name = "{0}: {2}")
  @MethodSource("cases")
  void holdsOf(String title, String spec, String story, String expected) {
    PropertyResult result = Story.check(spec, story).properties().get(0);

    String witnesses =
        result.violations().stream()
            .map(violation -> " " + violation.witness())
            .sorted()
            .collect(Collectors.joining());
    String[] parts = expected.split(" ~ ");
    assertThat(result.verdict().word() + " " + result.checks() + witnesses)
        .as("%s", result)
        .isEqualTo(parts[0]);
    assertThat(result.toString())
        .contains(parts[parts.length - 1].equals(parts[0]) ? "" : parts[1]);
  }
}
