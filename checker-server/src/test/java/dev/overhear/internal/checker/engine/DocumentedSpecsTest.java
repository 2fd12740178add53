package dev.overhear.internal.checker.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.checker.verdict.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the examples of the docs, and the samples' specs on runs that the samples' own bugs do not
 * give.
 */
class DocumentedSpecsTest {
  private static final Path ROOT = Path.of("..");
  private static final Pattern EXAMPLE =
      Pattern.compile("(?s)```spec\n(.*?)```\n(?:```run\n(.*?)```)?");

  static Stream<Arguments> examples() throws IOException {
    List<Arguments> examples = new ArrayList<>();
    for (String page : List.of("docs/specs.md", "docs/cookbook.md")) {
      for (Matcher example = EXAMPLE.matcher(Files.readString(ROOT.resolve(page)));
          example.find(); ) {
        for (String run : example.group(2).split("\n\n")) {
          examples.add(
              Arguments.of(example.group(1), run.split("=> ")[0], run.split("=> ")[1].strip()));
        }
      }
    }
    return examples.stream();
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("examples")
  void anExampleGivesTheVerdictsThatItsPageShows(String spec, String story, String expected) {
    assertThat(summary(Story.check(spec, story))).as(spec).isEqualTo(expected);
  }

  @Test
  void noRecipeOfTheLibraryScans() throws IOException {
    for (Matcher example = EXAMPLE.matcher(Files.readString(ROOT.resolve("docs/cookbook.md")));
        example.find(); ) {
      assertThat(Story.parse(example.group(1)))
          .allSatisfy(
              property -> assertThat(new Monitor(Long.MAX_VALUE, null).add(property)).isEmpty());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "mutex | p2 sent enter(ticket: 1); p2 sent exit #m; p1 received exit #m; p1 sent"
            + " enter(ticket: 1); p1 sent request(ticket: 2); all stopped | holds, violated {p=p1,"
            + " ticket=1, q=p2, earlier=1}, violated {p=p1, ticket=2}",
        "paxos | p2 started; c sent propose(value: 1) to p1; c sent propose(value: 2) to p2; p1"
            + " sent decide(value: 3); all stopped | holds, violated {node=p1, value=3}, violated"
            + " {p=p2}"
      })
  void theOtherPropertiesOfASampleCanFailToo(String sample, String story, String expected)
      throws IOException {
    String spec = Files.readString(ROOT.resolve("samples/" + sample + "/" + sample + ".spec"));

    assertThat(summary(Story.check(spec, story))).isEqualTo(expected);
  }

  private static String summary(Report report) {
    return report.properties().stream()
        .map(
            result ->
                result.verdict().word()
                    + result.violations().stream()
                        .map(violation -> " " + violation.witness())
                        .collect(Collectors.joining()))
        .collect(Collectors.joining(", "));
  }
}
