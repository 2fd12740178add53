package dev.overhear.internal.checker.spec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.overhear.internal.checker.engine.Story;
import dev.overhear.internal.checker.engine.form.Printer;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.property.internal.Definition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class SpecLoaderTest {
  private static final String SPEC =
      """
      keep 10m    # how far back
      const SERVERS = 3
      safety größe "näive":
        each nœud sent größe(länge) has länge < SERVERS
      """;

  @TempDir Path folder;

  /** In a spec here, » marks where the caret must point. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "safety S: each p sent a(count) has »cuont > 1 | the variable 'cuont' is not bound here;"
            + " did you mean 'count'?",
        "safety S: (some p sent a(id)) and »id > 1 | the variable 'id' is not bound here; bind it",
        "liveness L: within »100 some p sent a() | a duration needs a unit",
        "liveness L: within »5sec some p sent a() | '5sec' has an unknown unit",
        "liveness L: within »some p sent a() | 'within' needs a duration first",
        "keep »10 | a duration needs a unit",
        "const T = 100 liveness L: within »T some p sent a() | expected a constant duration",
        "»saftey S: true | did you mean 'safety'?",
        "safety S: »eahc p sent a() has true | did you mean 'each'?",
        "safety S: each p »recieved a() has true | did you mean 'received'?",
        "safety S: each p sent a() »hsa true | did you mean 'has'?",
        "safety S: each p sent a(x) »were x > 1 has true | did you mean 'where'?",
        "safety S: each p sent a() has »smoe p sent b() | did you mean 'some'?",
        "safety S: each p sent a() has »withn 1s some p sent b() | did you mean 'within'?",
        "safety S: each p sent a(x) has x »= 1 | did you mean '=='?",
        "safety S: true »&& true | did you mean 'and'?",
        "safety S »each p sent a() has true | expected ':'",
        "safety S: each p sent a() has» | the file ends too soon",
        "safety S: each p sent a(x) has x < »LIMIT | the constant 'LIMIT' is not defined",
        "safety S: each p sent a() »from q has true | did you mean 'to'?",
        "safety S: each p sent a(x) has 1 < x »< 3 | comparisons do not chain",
        "safety S: each p sent a(x) as e has e before »x | 'before' compares events",
        "safety S: each p sent a() as e has e.»tiem > 1 | did you mean 'time'?",
        "safety S: each p sent a(x) has »x + 1 | a number is neither true nor false",
        "safety S: each p sent a(x) has x < »9223372036854775808 | does not fit in 64 bits",
        "safety S: each p sent a(x) has x == »\"open | no closing quote",
        "liveness L: within 1s »finally some p sent a() | 'finally' cannot stand inside 'within'",
        "liveness L: each p sent a() where »within 1s true has true | 'within' cannot stand in"
            + " 'where'",
        "reachable R: »within 1s some p sent a() | cannot stand in 'reachable'",
        "define loop(x): »loop(x) safety S: loop(1) | defined in terms of itself",
        "define one(x): x == 1 safety S: »one(1, 2) | one(x) takes 1 argument, not 2",
        "define leak(): »id == 1 safety S: each p sent a(id) has leak() | the variable 'id' is not"
            + " bound",
        "import library safety S: »agrement(did decide, value) | did you mean 'agreement'?",
        "import library safety S: agreement(»decide, value) | expected an event, such as 'sent"
            + " decide'",
        "import »\"absent.spec\" | there is no file",
        "const »limit = 1 | UPPER_CASE",
        "keep 1s »keep 2s | 'keep' is given twice"
      })
  void anErrorPointsAtItsPlaceAndSaysTheLikelyFix(String marked, String complaint) {
    int column = marked.indexOf('»');
    String line = marked.replace("»", "");

    assertThatThrownBy(() -> new SpecLoader().load("a.spec", "# first line\n" + line + "\n"))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("a.spec:2:" + (column + 1) + ": ")
        .hasMessageContaining(complaint)
        .hasMessageEndingWith("\n" + line + "\n" + " ".repeat(column) + "^");
  }

  static Stream<String> monsters() {
    String doubling =
        IntStream.range(1, 60)
            .mapToObj(i -> "define f%d: f%d and f%d\n".formatted(i, i - 1, i - 1))
            .collect(Collectors.joining());
    return Stream.of(
        "safety S: " + "(".repeat(20_000) + "true" + ")".repeat(20_000),
        "safety S: " + "not ".repeat(4_000) + "true",
        "safety S: " + "-".repeat(4_000) + "1 > 0",
        "safety S: " + "true implies ".repeat(2_000) + "true",
        "safety S: " + "true and ".repeat(2_000) + "true",
        "safety S: " + "true and ".repeat(50_000) + "true",
        "safety S: " + "some p sent a() where ".repeat(500) + "true",
        "safety S: some " + "p did a, ".repeat(1_000) + "p did a",
        "define f0: true\n" + doubling + "safety S: f59");
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("monsters")
  void whatIsTooDeepOrTooLargeIsRefused(String spec) {
    assertThatThrownBy(() -> Story.parse(spec))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("the limit of");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "A or B and C | A or (B and C)",
        "not A and B | (not A) and B",
        "not 1 == 2 | not (1 == 2)",
        "A implies B implies C | A implies (B implies C)",
        "A and each r in x has B or C | A and (each r in x has (B or C))",
        "within 1s A or B | within 1s (A or B)",
        "some p sent a() and B | (some p sent a()) and B",
        "no p sent a() where A and B | no p sent a() where (A and B)",
        "each p sent a() where some p sent b() has A | each p sent a() where (some p sent b()) has"
            + " A",
        "within (1.5 * 2s) A | within 3s A",
        "-0x10 + 7 / 2 == ~0 | -13 == -1"
      })
  void groupsAsStated(String written, String meant) {
    String constants = "const A = 1 < 2 const B = 2 < 3 const C = 3 < 4 safety S: ";

    assertThat(Story.parse(constants + written)).isEqualTo(Story.parse(constants + meant));
  }

  @ParameterizedTest
  @MethodSource("dev.overhear.internal.checker.files.SavedFiles#ways")
  void isTheSameHoweverItWasSaved(Function<String, byte[]> way) throws IOException {
    Path file = Files.write(folder.resolve("a.spec"), way.apply(SPEC.replace("  ", "\t")));

    assertThat(new SpecLoader().load(file))
        .extracting(SpecLoader.Stated::property)
        .isEqualTo(Story.parse(SPEC));
  }

  @Test
  void anImportGivesItsNamesAndItsPropertiesOnceAndKeepsItsOwnWindow() throws IOException {
    Files.writeString(
        Files.createDirectory(folder.resolve("sub")).resolve("base.spec"),
        "keep 1s const N = 1 define small(x): x < N safety base: true");
    Files.writeString(
        folder.resolve("sub/middle.spec"),
        "import \"base.spec\" keep 2s safety middle keep all: true");
    Path main =
        Files.writeString(
            folder.resolve("main.spec"),
            "import \"sub/middle.spec\" import \"sub/base.spec\" const N = 5 safety main:"
                + " small(N)");

    List<Definition.OfFormula> properties =
        new SpecLoader().load(main).stream().map(SpecLoader.Stated::property).toList();

    assertThat(properties)
        .extracting(Definition::name, Definition.OfFormula::keepUs)
        .containsExactly(
            tuple("base", 1_000_000L),
            tuple("middle", Definition.KEEP_ALL),
            tuple("main", Definition.KEEP_ALL));
    assertThat(Printer.PLAIN.print(properties.get(2).formula())).isEqualTo("5 < 1");
  }

  @Test
  void aCycleOfImportsIsAnError() throws IOException {
    Files.writeString(folder.resolve("b.spec"), "import \"a.spec\"");
    Path first = Files.writeString(folder.resolve("a.spec"), "import \"b.spec\"");

    assertThatThrownBy(() -> new SpecLoader().load(first))
        .hasMessageContaining("b.spec:1:8: these imports form a cycle");
  }
}
