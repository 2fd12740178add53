package dev.overhear.internal.checker.decode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.checker.trace.Fields;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.statistics.Statistics;

class FlatJsonTest {
  private static final List<String> NAMES =
      List.of("\"type\"", "\"a\"", "\"b\"", "\"\"", "\"\\u0061\"", "a");
  private static final List<String> VALUES =
      List.of(
          "\"x\"",
          "\"y z\"",
          "\"\u00e9\"",
          "\"\\n\"",
          "0",
          "-0",
          "7",
          "-12",
          "01",
          "-",
          "1.5",
          "1e3",
          "999999999999999999",
          "9223372036854775808",
          "true",
          "null",
          "[1]",
          "{}",
          "");

  @Property(tries = 20_000, seed = "1", shrinking = ShrinkingMode.OFF)
  void whatItReadsIsWhatTheParserReads(@ForAll Random random) throws IOException {
    String members =
        Stream.generate(
                () ->
                    pick(NAMES, random) + pick(List.of(":", " : "), random) + pick(VALUES, random))
            .limit(random.nextInt(3))
            .map(member -> ", " + member)
            .collect(Collectors.joining());
    byte[] json =
        ("{\"type\":\"t\"" + members + pick(List.of("}", "}", "} ", "", ",}", "}}"), random))
            .getBytes(UTF_8);

    Decoded flat = new FlatJson().decode(json, "type");

    if (flat != null) {
      Fields parsed = (Fields) JsonValues.parse(json);
      assertThat(flat)
          .isEqualTo(new Decoded((String) parsed.get("type"), parsed.without("type"), null));
    }
    Statistics.collect(flat != null && !flat.fields().isEmpty());
    Statistics.coverage(coverage -> coverage.check(true).percentage(share -> share > 2));
  }

  private static String pick(List<String> options, Random random) {
    return options.get(random.nextInt(options.size()));
  }
}
