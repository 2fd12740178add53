package dev.overhear.internal.checker.decode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.protocol.message.Framing;
import dev.overhear.internal.protocol.message.Traffic;
import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DecoderTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "JSON | {\"type\":\"reply\",\"id\":7} | reply {id=7}",
        "JSON | {\"type\":10,\"big\":99999999999999999999} | 10 {big=99999999999999999999}",
        "JSON | {\"id\":7} | json {id=7}",
        "JSON | [1,null] | json {value=[1, null]}",
        "JSON | ` ` | null {}",
        "TEXT | {\"id\":7} | text {text={\"id\":7}}",
        "BYTES | ab | bytes {size=2, hex=6162}",
        "GUESSED | ` {\"type\":\"a\"}` | a {}",
        "GUESSED | {braces} | text {text={braces}}",
        "GUESSED | héllo | text {text=héllo}"
      })
  void decodesALine(Config.Decoding decoding, String line, String expected) {
    Decoded decoded = decode(Framing.of(Framing.Style.LINES), decoding, line + "\r\n", 0);

    assertThat(decoded.type() + " " + decoded.fields()).isEqualTo(expected);
    assertThat(decoded.failure()).isNull();
  }

  @Test
  void leavesTheLengthOut() {
    Decoded decoded =
        decode(
            new Framing(Framing.Style.LENGTH_PREFIXED, 2, true, 0),
            Config.Decoding.GUESSED,
            "\0\14{\"type\":\"a\"}",
            0);

    assertThat(decoded.type()).isEqualTo("a");
  }

  @Test
  void saysWhyAMessageDidNotDecode() {
    assertThat(
            decode(Framing.of(Framing.Style.LINES), Config.Decoding.JSON, "hello\n", 0).failure())
        .startsWith("it is not JSON");
    assertThat(
            decode(Framing.of(Framing.Style.LINES), Config.Decoding.GUESSED, "{\"type\":", 5)
                .failure())
        .contains("content-limit");
  }

  private static Decoded decode(
      Framing framing, Config.Decoding decoding, String text, int cutBytes) {
    ByteBuffer content = UTF_8.encode(text);
    Decoder decoder = new Decoder(new Config.Channel("c", List.of(), framing, decoding, "type"));
    return decoder.decode(new Traffic(0, 1, 1, 1, 1, 1, content.remaining() + cutBytes, content));
  }
}
