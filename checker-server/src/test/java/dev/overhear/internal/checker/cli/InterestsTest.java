package dev.overhear.internal.checker.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.config.ConfigReader;
import dev.overhear.internal.checker.config.TapConfig;
import dev.overhear.internal.checker.spec.SpecLoader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InterestsTest {
  private static final String CONFIG =
      """
      channels:
        - {name: a, ports: 1, framing: lines}
        - {name: web, ports: 2, framing: http}
      taps: [method: x.Y#enter, method: x.Y#leave, {netty: x.A, type: a}, {netty: x.B, type: b}]
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "no _ sent x() | | [RECEIVED] [] []",
        "no _ received x() on a | | [SENT] [RECEIVED, SENT] []",
        "each _ did enter() has some _ sent _() on web | | [RECEIVED, SENT] [] [enter]",
        "no _ did _() | | [RECEIVED, SENT] [RECEIVED, SENT] [enter, leave]",
        "no _ did enter() | report: all | [] [] [enter, leave, a, a, b, b]",
        "no _ sent b() | | [RECEIVED] [] [a, b]"
      })
  void leavesOutWhatNoClauseCanMatch(String formula, String moreConfig, String expected)
      throws IOException {
    Interests interests = new Interests();
    new SpecLoader()
        .load(Files.writeString(folder.resolve("a.spec"), "safety S: " + formula))
        .forEach(stated -> interests.add(stated.property()));

    Config config =
        interests.narrow(
            ConfigReader.read(
                Files.writeString(
                    folder.resolve("a.yaml"), CONFIG + Objects.toString(moreConfig, "")),
                Map.of()));

    assertThat(
            config.channels().stream()
                    .map(
                        channel ->
                            channel.omitted().stream().map(Enum::name).sorted().toList() + " ")
                    .collect(Collectors.joining())
                + config.taps().stream().map(TapConfig::type).toList())
        .isEqualTo(expected);
  }
}
