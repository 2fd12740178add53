package dev.overhear.internal.checker.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.protocol.message.AgentConfig;
import dev.overhear.internal.protocol.message.Framing;
import dev.overhear.internal.protocol.message.Tap;
import dev.overhear.property.Event;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigReaderTest {
  private static final String CLEAN =
      """
      piggyback: off
      channels:
        - name: élection
          ports: [7000, 7100-7110]
          framing: {length-prefixed: {size: 2, byte-order: little, adjustment: -2}}
          decoder: json
          type-field: op
      peers: [127.0.0.2, "[::1]:80"]
      taps:
        - method: a.B#send(int, long)
          kind: sent
          fields: {n: arg0}
          peer: this.to
      redact: pin
      """;

  @TempDir Path folder;

  @Test
  void readsEveryKey() throws IOException {
    Config.Reading reading =
        new Config.Reading(
            new Framing.LengthPrefixed(0, 2, false, -2, 0), Decoding.Plain.JSON, "op");

    assertThat(read(CLEAN.getBytes(UTF_8)))
        .isEqualTo(
            new Config(
                false,
                Config.DEFAULT_CONTENT_LIMIT,
                List.of(
                    new Config.Channel(
                        "élection",
                        List.of(
                            new AgentConfig.PortRange(7000, 7000),
                            new AgentConfig.PortRange(7100, 7110)),
                        false,
                        reading,
                        reading,
                        Set.of())),
                List.of(new InetSocketAddress("127.0.0.2", 0), new InetSocketAddress("::1", 80)),
                List.of(
                    new TapConfig(
                        new Tap(
                            "a.B",
                            "send",
                            "(int,long)",
                            false,
                            Tap.Carrier.NONE,
                            List.of("arg0", "this.to")),
                        Event.Kind.SENT,
                        "send",
                        List.of("n"))),
                List.of("pin"),
                null,
                Faults.NONE));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "# nothing yet\n", "---\n"})
  void anEmptyFileIsTheDefault(String text) throws IOException {
    assertThat(read(text.getBytes(UTF_8))).isEqualTo(Config.DEFAULT);
  }

  @ParameterizedTest
  @MethodSource("dev.overhear.internal.checker.files.SavedFiles#ways")
  void isTheSameHoweverItWasSaved(Function<String, byte[]> way) throws IOException {
    assertThat(read(way.apply(CLEAN))).isEqualTo(read(CLEAN.getBytes(UTF_8)));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4})
  void mayBeIndentedWithTabs(int width) throws IOException {
    assertThat(read(CLEAN.replaceAll("(?m)^" + " ".repeat(width), "\t").getBytes(UTF_8)))
        .isEqualTo(read(CLEAN.getBytes(UTF_8)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "channels | chanels | 2: unknown key 'chanels'; did you mean 'channels'?",
        "decoder: json | decoder: jsno | 6: unknown decoder 'jsno'; did you mean 'json'?",
        "7100-7110 | 7110-7100 | 4: 'ports' needs a whole number from 7110 to 65535, not '7100'",
        "size: 2 | size: two | 5: 'size' needs a whole number from 1 to 8, not 'two'",
        "decoder: json | decoder: regex | 6: 'regex' needs a pattern for each type",
        "decoder: json | decoder: {regex: {a: '(x'}} | 6: this is no regular expression: Unclosed"
            + " group",
        "decoder: json | decoder: {struct: {fields: {a: int}}} | 6: 'int' is no kind of field",
        "decoder: json | decoder: {protobuf: {descriptors: overhear.yaml, message: M}} | 6: ",
        "decoder: json | from-server: {framing: delimiter} | 6: a delimiter needs either",
        "decoder: json | to-server: {framing: {delimiter: {hex: 0}}} | 6: 'hex' needs two hex"
            + " digits",
        "a.B#send | a.B.send | 10: a method is CLASS#NAME",
        "a.B# | java.util.List# | 10: the JDK's own methods cannot be tapped",
        "n: arg0 | n: arg0.size() | 12: 'arg0.size()' is no path",
        "n: arg0 | n: return | 12: there is no return value on entry",
        "kind: sent | kind: did | 13: only a message has a peer",
        "type-field | decoder | 7: 'decoder' is given twice",
        "name: élection | # nameless | 4: 'name' is missing here",
        "7110] | 7110 | 5:12: this is not valid YAML"
      })
  void namesTheLineAndTheRemedy(String good, String bad, String complaint) {
    assertThatThrownBy(() -> read(CLEAN.replace(good, bad).getBytes(UTF_8)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("overhear.yaml:" + complaint);
  }

  @Test
  void readsTheExamplesOfTheManual() throws IOException {
    String page =
        Files.readString(Path.of("../docs/config.md")).replaceAll("decoder: \\{protobuf.*", "");
    List<String> examples =
        Pattern.compile("(?s)```yaml\\n(.*?)```")
            .matcher(page)
            .results()
            .map(found -> found.group(1))
            .toList();

    assertThat(examples).hasSize(2);
    for (String example : examples) {
      assertThat(read(example.getBytes(UTF_8)).channels()).isNotEqualTo(Config.DEFAULT.channels());
    }
  }

  @Test
  void doesNotGuessALegacyCodePage() {
    assertThatThrownBy(() -> read(CLEAN.getBytes(StandardCharsets.ISO_8859_1)))
        .hasMessageContaining("overhear.yaml:3:11")
        .hasMessageContaining("save the file as UTF-8");
  }

  private Config read(byte[] content) throws IOException {
    return ConfigReader.read(Files.write(folder.resolve("overhear.yaml"), content), Map.of());
  }
}
