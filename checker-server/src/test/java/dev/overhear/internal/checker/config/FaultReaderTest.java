package dev.overhear.internal.checker.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.protocol.message.FaultAction;
import dev.overhear.internal.protocol.message.FaultRule;
import dev.overhear.internal.protocol.message.Party;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FaultReaderTest {
  private static final Party A = new Party("a", "server");
  private static final Party B = new Party("b", "server");
  private static final Party CLIENT = new Party("c", "client");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          {action: dorp}                                   | did you mean 'drop'?
          {action: drop, chance: 1}                        | unknown key 'chance'
          {action: drop, probability: 10}                  | from 0 to 1
          {action: drop, probability: 10%}                 | from 0 to 1
          {action: drop, nth: 0}                           | whole number from 1
          {action: drop, by: 1s}                           | 'duration' says how long
          {action: drop, from: []}                         | 'from' is empty
          {action: drop, channel: plian}                   | did you mean 'plain'?
          {action: drop, channel: secret}                  | 'secret' is under TLS
          {action: delay, by: 1s, channel: secret, contains: x} | 'contains' needs whole messages
          {action: corrupt, channel: raw}                  | 'raw' has no framing
          {action: delay}                                  | a delay needs 'by'
          {action: delay, by: 20}                          | '20' is not a duration
          {action: delay, by: 2s..1s}                      | runs backwards
          {action: partition}                              | needs either 'between'
          {action: partition, between: [a, b], from: a}    | needs either 'between'
          {action: partition, between: [a, [a, b]]}        | 'a' is named twice
          {action: partition, from: a, probability: 0.5}   | cuts all traffic
          """)
  void aRuleThatCannotWorkIsRefusedAtItsLine(String rule, String complaint) {
    assertThatThrownBy(() -> read(rule))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("config.yaml:7: ", complaint);
  }

  @Test
  void readsEveryKey() throws IOException {
    assertThat(
            read(
                "{action: delay, by: 20ms..80ms, channel: plain, from: [a, b], to: c, contains: x"
                    + " y, probability: .5, nth: 2, count: 3, start: 1s, duration: 2s}"))
        .isEqualTo(
            new FaultRule(
                0,
                FaultAction.DELAY,
                new FaultRule.Links(2, List.of("a", "b"), List.of("c"), List.of()),
                "x y",
                0.5,
                2,
                3,
                new FaultRule.Span(1_000_000, 3_000_000),
                new FaultRule.Span(20_000, 80_000),
                false));
  }

  @Test
  void aNamedNodeLeavesTheGroupOfItsRole() throws IOException {
    FaultRule.Links links = read("{action: partition, between: [server, a]}").links();

    assertThat(List.of(links.include(A, B, 0), links.include(B, A, 0))).containsOnly(true);
    assertThat(
            List.of(
                links.include(A, CLIENT, 0), links.include(CLIENT, B, 0), links.include(B, B, 0)))
        .containsOnly(false);
  }

  @Test
  void aSingleGroupIsCutFromAllOtherNodesButNotFromProgramsWithNoAgent() throws IOException {
    FaultRule.Links links = read("{action: partition, between: a}").links();

    assertThat(List.of(links.include(A, CLIENT, 0), links.include(CLIENT, A, 0)))
        .containsOnly(true);
    assertThat(List.of(links.include(B, CLIENT, 0), links.include(A, Party.UNKNOWN, 0)))
        .containsOnly(false);
  }

  private FaultRule read(String rule) throws IOException {
    String text =
        """
        channels:
          - {name: secret, ports: [1], tls: true}
          - {name: raw, ports: [2], framing: chunks}
          - {name: plain}
        faults:
          rules:
            - %s
        """
            .formatted(rule);
    return ConfigReader.read(Files.writeString(folder.resolve("config.yaml"), text), Map.of())
        .faults()
        .rules()
        .get(0)
        .rule();
  }
}
