package dev.overhear.internal.checker.decode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import com.google.protobuf.DescriptorProtos;
import com.google.protobuf.TextFormat;
import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.config.ConfigReader;
import dev.overhear.internal.protocol.message.Traffic;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DecoderTest {
  private static final String STRUCT =
      "decoder: {struct: {fields: {type: u8, id: i16, name: string u8, pad: skip 1}, types: {1:"
          + " vote}}}";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "decoder: json | {\"type\":\"reply\",\"id\":7} | reply {id=7}",
        "decoder: json | {\"type\":10,\"big\":99999999999999999999} | 10"
            + " {big=99999999999999999999}",
        "decoder: json | {\"id\":7} | json {id=7}",
        "decoder: json | [1,null] | json {value=[1, null]}",
        "decoder: json | ` ` | null {}",
        "decoder: text | {\"id\":7} | text {text={\"id\":7}}",
        "decoder: bytes | ab | bytes {size=2, hex=6162}",
        "`` | ` {\"type\":\"a\"}` | a {}",
        "`` | {braces} | text {text={braces}}",
        "`` | héllo | text {text=héllo}",
        "decoder: {regex: {ack: 'A (?<id>\\d+)(?<more>!)?'}} | A 12 | ack {id=12}",
        "decoder: {regex: {ack: 'A (?<id>\\d+)'}} | A 12 x | text {text=A 12 x}"
      })
  void decodesALine(String keys, String line, String expected) throws IOException {
    assertThat(
            show(
                decoder("framing: lines, " + keys, false)
                    .decode(traffic(0, UTF_8.encode(line + "\r\n"), 0))))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "framing: {length-prefixed: {size: 2}} | \\0\\14{\"type\":\"a\"} | 0 | a {}",
        "framing: {length-prefixed: {size: varint, offset: 1}} | x\\202\\0hi | 0 | text {text=hi}",
        "framing: {delimiter: {text: '<>'}} | hi<> | 0 | text {text=hi}",
        "framing: lines, decoder: json | hello\\n | 0 | it is not JSON: Unrecognized token 'hello'",
        "framing: lines | {\"type\": | 5 | it is 5 bytes longer than the content-limit",
        "framing: chunks, STRUCT | \\1\\377\\376\\2hi\\0 | 9 | vote {id=-2, name=hi}",
        "framing: {length-prefixed: {size: 1, offset: 1}}, STRUCT | \\2\\4\\0\\1\\0\\0 | 0 | 2"
            + " {id=1, name=}",
        "framing: chunks, STRUCT | \\1\\0\\0\\5hi | 0 | it ends within its field 'name'",
        "framing: chunks, STRUCT | \\1\\0\\0\\5hi | 4 | it is 4 bytes longer than the"
            + " content-limit",
        "framing: chunks, decoder: {struct: {byte-order: little, fields: {a: u32, b: varint, c:"
            + " string 3, d: bytes rest}}} | \\1\\0\\0\\200\\254\\2a\\0\\0\\17 | 0 | struct"
            + " {a=2147483649, b=300, c=a, d=0f}",
        "decoder: http | POST /a%20b?n=1 HTTP/1.1\\r"
            + "\\n"
            + "Transfer-Encoding: chunked\\r"
            + "\\n"
            + "\\r"
            + "\\n"
            + "2\\r"
            + "\\n"
            + "[1\\r"
            + "\\n"
            + "1\\r"
            + "\\n"
            + "]\\r"
            + "\\n"
            + "0\\r"
            + "\\n"
            + "\\r"
            + "\\n"
            + " | 0 | request {method=POST, path=/a b, query={n=1},"
            + " headers={transfer-encoding=chunked}, body=[1]}",
        "decoder: http | HTTP/1.1 200 OK\\r"
            + "\\n"
            + "A: 1\\r"
            + "\\n"
            + "a: 2\\r"
            + "\\n"
            + "\\r"
            + "\\n"
            + "hi | 0 | response {status=200, headers={a=1, 2}, body=hi}",
        "decoder: http | nonsense\\r\\n\\r\\n | 0 | it is not valid HTTP",
        "decoder: resp | *3\\r"
            + "\\n"
            + "$3\\r"
            + "\\n"
            + "SET\\r"
            + "\\n"
            + "$1\\r"
            + "\\n"
            + "k\\r"
            + "\\n"
            + "$2\\r"
            + "\\n"
            + "\\0\\1\\r"
            + "\\n"
            + " | 0 | set {args=[k, 0001]}",
        "decoder: resp | *2\\r\\n$3\\r\\nGET\\r\\n$-1\\r\\n | 0 | get {args=[null]}",
        "decoder: http | HTTP/1.1 200 OK\\r"
            + "\\n"
            + "Content-Encoding: gzip\\r"
            + "\\n"
            + "\\r"
            + "\\n"
            + "x | 0 | its body is compressed",
        "decoder: resp | PING a\\r\\n | 0 | ping {args=[a]}",
        "decoder: resp | *2\\r\\n$99\\r\\nx | 0 | it is not RESP"
      })
  void decodesBytesOrSaysWhyNot(String keys, String escaped, int cutBytes, String expected)
      throws IOException {
    assertThat(
            show(
                decoder(keys.replace("STRUCT", STRUCT), false)
                    .decode(traffic(0, bytes(escaped.translateEscapes()), cutBytes))))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "decoder: http",
        "decoder: resp",
        "framing: chunks, " + STRUCT,
        "framing: {length-prefixed: {size: varint, offset: 2}}"
      })
  void damagedMessagesNeverThrow(String keys) throws IOException {
    List<String> seeds =
        List.of(
            "POST /a?b=%20 HTTP/1.1\r\nContent-Length: 3\r\n\r\n[1]",
            "*3\r\n$1\r\na\r\n%1\r\n:1\r\n,2\r\n|0\r\n_\r\n");
    String alphabet = "\0\r\n -%$*_19:\377";
    List<Decoder> directions = List.of(decoder(keys, false), decoder(keys, true));
    Random random = new Random(1);
    for (int i = 0; i < 5_000; i++) {
      StringBuilder text = new StringBuilder(seeds.get(random.nextInt(2)));
      random
          .ints(3, 0, text.length())
          .forEach(at -> text.setCharAt(at, alphabet.charAt(random.nextInt(alphabet.length()))));
      text.setLength(random.nextBoolean() ? text.length() : random.nextInt(text.length()));

      assertThatCode(
              () -> directions.get(random.nextInt(2)).decode(traffic(0, bytes(text.toString()), 0)))
          .as("%s", text)
          .doesNotThrowAnyException();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "framing: lines | {\"type\":\"a\",\"id\":7,\"n\":12 | a {id=7}",
        "framing: lines | {\"type\":\"a\",\"id\":[1],\"n\":[1,2, | a {id=[1]}",
        "framing: lines | {\"type\":\"a\",\"text\":\"ab | a {}",
        "framing: lines | {\"id\":7,\"type\":1 | null {}",
        "decoder: http | HTTP/1.1 200 OK\\r"
            + "\\n"
            + "A: 1\\r"
            + "\\n"
            + "\\r"
            + "\\n"
            + "[1] | response {status=200, headers={a=1}}",
        "decoder: http | HTTP/1.1 200 OK\\r\\nA: 1\\r\\nB | null {}"
      })
  void aCutMessageKeepsTheFieldsThatAreWhole(String keys, String start, String expected)
      throws IOException {
    Decoded decoded = decoder(keys, false).decode(traffic(0, bytes(start.translateEscapes()), 9));

    assertThat(decoded.type() + " " + decoded.fields()).isEqualTo(expected);
    assertThat(decoded.failure()).contains("content-limit");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\n",
        "HTTP/1.1 200 OK\r\n\r\nup to the end",
        "HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\n\r\n",
        "HTTP/1.1 204 No Content\r\n\r\nHTTP/1.1 2",
        "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n1\r\n",
        "HTTP/1.1 204 No Content\r\n\r\nHTTP/1.1 200 OK\r\nA: 1\r\n",
        "HTTP/1.1 what\r\n\r\n"
      })
  void oneHttpMessageLeavesNothingForTheNext(String first) throws IOException {
    Decoder decoder = decoder("decoder: http", true);
    decoder.decode(traffic(0, bytes(first), 0));

    for (int i = 0; i < 2; i++) {
      assertThat(
              show(
                  decoder.decode(
                      traffic(0, bytes("HTTP/1.1 404 No\r\nContent-Length: 1\r\n\r\nx"), 0))))
          .isEqualTo("response {status=404, headers={content-length=1}, body=x}");
    }
  }

  @Test
  void eachDirectionMayHaveItsOwnDecoder() throws IOException {
    String keys = "framing: lines, decoder: text, from-server: {decoder: json}";

    assertThat(show(decoder(keys, false).decode(traffic(0, bytes("7\n"), 0))))
        .isEqualTo("text {text=7}");
    assertThat(show(decoder(keys, true).decode(traffic(0, bytes("7\n"), 0))))
        .isEqualTo("json {value=7}");
  }

  @Test
  void readsProtobufByItsDescriptors() throws IOException {
    String set =
        """
        file { name: "r.proto" package: "r" syntax: "proto3"
          message_type { name: "Vote" field { name: "term" number: 1 type: TYPE_UINT64 } field { name: "granted" number: 2 type: TYPE_BOOL } }
          message_type { name: "Envelope" oneof_decl { name: "body" }
            field { name: "vote" number: 1 type: TYPE_MESSAGE type_name: ".r.Vote" oneof_index: 0 } } }
        """;
    Files.write(
        folder.resolve("r.desc"),
        TextFormat.parse(set, DescriptorProtos.FileDescriptorSet.class).toByteArray());
    Decoder decoder =
        decoder(
            "framing: chunks, decoder: {protobuf: {descriptors: r.desc, message: r.Envelope}}",
            false);

    assertThat(show(decoder.decode(traffic(0, bytes("\n\2\b\7"), 0))))
        .isEqualTo("vote {vote={term=7, granted=false}}");
    assertThat(show(decoder.decode(traffic(0, bytes("\n\11"), 0))))
        .startsWith("it is no r.Envelope");
  }

  @Test
  void redactsAtAnyDepthAndDoesNotQuoteWhatFailed() throws IOException {
    Decoder decoder =
        new Decoder(
            Config.DEFAULT.channels().get(0), false, new Redaction(List.of("PIN", "user.key")));

    assertThat(
            show(
                decoder.decode(
                    traffic(
                        0,
                        bytes("{\"pin\":1,\"key\":2,\"user\":[{\"key\":3,\"Pin\":4,\"spin\":5}]}"),
                        0))))
        .isEqualTo("json {key=2, user=[{spin=5}]}");
    assertThat(show(decoder.decode(traffic(0, bytes("{\"pin\":secret}"), 0))))
        .isEqualTo("it is not JSON");
    assertThat(show(decoder.decode(traffic(0, bytes("pin=1234"), 0))))
        .startsWith("it has a redacted name");
  }

  @Test
  void repliesFindTheirCommandsUntilTheyAreOutOfStep() throws IOException {
    Decoder commands = decoder("decoder: resp", false);
    Decoder replies = decoder("decoder: resp", true);
    Exchanges exchanges = new Exchanges();
    BiFunction<String, Boolean, String> next =
        (text, fromServer) -> {
          Traffic traffic = traffic(Traffic.RESP, bytes(text), 0);
          return show(
              exchanges.match(
                  traffic, (fromServer ? replies : commands).decode(traffic), fromServer, "x"));
        };

    assertThat(
            List.of(
                next.apply("GET a\r\n", false),
                next.apply("INCR b\r\n", false),
                next.apply(">1\r\n+news\r\n", true),
                next.apply("%1\r\n+k\r\n_\r\n", true),
                next.apply("-ERR no\r\n", true)))
        .containsExactly(
            "get {args=[a], exchange=x:1}",
            "incr {args=[b], exchange=x:2}",
            "push {value=[news]}",
            "reply {value={k=null}, exchange=x:1, request={command=get, args=[a]}}",
            "error {value=ERR no, exchange=x:2, request={command=incr, args=[b]}}");
    assertThat(
            List.of(
                next.apply("+EARLY\r\n", true),
                next.apply("PING\r\n", false),
                next.apply("+OK\r\n", true)))
        .allMatch(text -> text.endsWith("its exchange is unknown"));
  }

  private Decoder decoder(String keys, boolean fromServer) throws IOException {
    Path file =
        Files.writeString(folder.resolve("config.yaml"), "channels: [{name: c, " + keys + "}]");
    return new Decoder(
        ConfigReader.read(file, Map.of()).channels().get(0), fromServer, new Redaction(List.of()));
  }

  private static ByteBuffer bytes(String text) {
    return StandardCharsets.ISO_8859_1.encode(text);
  }

  private static Traffic traffic(int flags, ByteBuffer content, int cutBytes) {
    return new Traffic(flags, 1, 1, 1, 1, 1, content.remaining() + cutBytes, content);
  }

  private static String show(Decoded decoded) {
    return decoded.failure() != null ? decoded.failure() : decoded.type() + " " + decoded.fields();
  }
}
