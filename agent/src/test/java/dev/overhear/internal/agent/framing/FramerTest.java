package dev.overhear.internal.agent.framing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.agent.host.Memory;
import dev.overhear.internal.protocol.message.Framing;
import dev.overhear.internal.protocol.message.Traffic;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each stream is written with a bar after each message, and is fed in pieces of every size. */
class FramerTest {
  private static final String OK = "HTTP/1.1 200 OK\r\n";

  static Stream<Arguments> streams() {
    String requests =
        "GET / HTTP/1.1\r\n"
            + "Host: a\r\n\r\n"
            + "|POST /a HTTP/1.1\r\n"
            + "CONTENT-LENGTH:  3\r\n\r\n"
            + "a\0\n"
            + "|\r\n"
            + "PUT /b HTTP/1.0\r\n"
            + "Transfer-Encoding: gzip, chunked \r\n\r\n"
            + "A;x=y\r\n"
            + "0\r\n\r\n"
            + "12345\r\n"
            + "0\r\n"
            + "T: 1\r\n\r\n"
            + "|";
    String commands = "*2\r\n$3\r\nGET\r\n$4\r\n\r\n*1\r\n|PING\r\n|*1\r\n$0\r\n\r\n|";
    return Stream.of(
        Arguments.of(Framing.Plain.HTTP, requests),
        Arguments.of(Framing.Plain.GUESSED, requests),
        Arguments.of(
            Framing.Plain.HTTP,
            "HTTP/1.1 100 Continue\r\n\r\n|HTTP/1.1 304 X\r\nContent-Length: 9\r\n\r\n|"
                + OK
                + "Content-Length: 0\r\n\r\n|"
                + OK
                + "\r\nuntil\r\n\r\nclose"),
        Arguments.of(
            Framing.Plain.HTTP,
            "GET /"
                + "ÁÚ[@".repeat(20)
                + " hTTp/1.0 \t\r\n"
                + "content-lengthy: 9\n"
                + "ConTent-LenGth:\t 010\n\n"
                + "0123456789|POST / HTTP/1.1\r\n"
                + "transfer-encoding: "
                + "x, ".repeat(20)
                + "CHUNKED\r\n\r\n"
                + "b\r\n"
                + "0123456789a\r\n"
                + "0\r\n\r\n"
                + "|POST / HTTP/1.1\r\n"
                + "Transfer-Encodinx: chunked\r\n\r\n"
                + "|"),
        Arguments.of(Framing.Plain.RESP, commands),
        Arguments.of(Framing.Plain.GUESSED, commands),
        Arguments.of(
            Framing.Plain.RESP,
            "+OK\r\n|:-1\r\n|$-1\r\n|*-1\r\n|*0\r\n|%1\r\n+a\r\n*2\r\n_\r\n#t\r\n|>1\r\n,1.5\r\n|"),
        Arguments.of(Framing.Plain.GUESSED, "we speak HTTP/1.1\n|*2\r\n|"),
        Arguments.of(Framing.Plain.GUESSED, "* a bullet\n|b\n|"),
        Arguments.of(new Framing.Delimiter(0x616162, 3), "xaaab|aab|rest"),
        Arguments.of(new Framing.Delimiter(0, 2), "\0a\0\0|\0\0|"),
        Arguments.of(new Framing.LengthPrefixed(1, 2, false, -3, 4), "MAGI|t\5\0ab|u\3\0|"),
        Arguments.of(
            new Framing.LengthPrefixed(0, 0, true, 0, 0),
            "\0|\u0082\1" + "x".repeat(130) + "|\1y|"));
  }

  @ParameterizedTest
  @MethodSource("streams")
  void findsTheSameEndsHoweverTheBytesArrive(Framing framing, String stream) {
    for (int piece = 1; piece <= stream.length(); piece++) {
      assertThat(split(Framer.of(framing, new Conversation()), stream, piece)).isEqualTo(stream);
    }
  }

  @Test
  void aResponseIsFramedByWhatWasAsked() {
    Conversation conversation = new Conversation();
    String requests =
        "GET / HTTP/1.1\r\n\r\n|HEAD / HTTP/1.1\r\n\r\n|CONNECT a:1 HTTP/1.1\r\n\r\n|";
    String responses =
        OK
            + "Content-Length: 1\r\n\r\na|"
            + OK
            + "Content-Length: 1\r\n\r\n|"
            + OK
            + "\r\n|tunnel|";
    Framer fromServer = new HttpFramer(conversation);

    assertThat(split(new HttpFramer(conversation), requests, 1_000)).isEqualTo(requests);
    assertThat(split(fromServer, responses, 1_000)).isEqualTo(responses);
    assertThat(fromServer.flags()).isEqualTo(Traffic.BINARY);
  }

  @ParameterizedTest
  @CsvSource({
    "HTTP, hello\\n",
    "HTTP, GET / HTTP/1.1\\nContent-Length: x\\n",
    "RESP, *1\\nx",
    "RESP, $99999999999\\n"
  })
  void aStreamThatDoesNotFitIsGivenUp(Framing.Plain framing, String stream) {
    Framer framer = Framer.of(framing, new Conversation());

    assertThat(split(framer, stream.translateEscapes(), 1_000)).endsWith("|");
    assertThat(framer.flags()).isEqualTo(Traffic.UNFRAMED);
  }

  private static String split(Framer framer, String stream, int piece) {
    String text = stream.replace("|", "");
    ByteBuffer bytes =
        ByteBuffer.allocateDirect(text.length()).put(text.getBytes(StandardCharsets.ISO_8859_1));
    StringBuilder marked = new StringBuilder();
    for (int at = 0; at < text.length(); ) {
      int length = Math.min(piece, text.length() - at);
      int step = framer.scan(Memory.addressOf(bytes) + at, length);
      int end = at + (step == Framer.INCOMPLETE ? length : step);
      marked.append(text, at, end).append(step == Framer.INCOMPLETE ? "" : "|");
      at = end;
    }
    return marked.toString();
  }
}
