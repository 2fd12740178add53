package dev.overhear.internal.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.overhear.internal.it.harness.Checked;
import dev.overhear.internal.it.harness.Child;
import dev.overhear.internal.it.harness.Lab;
import dev.overhear.internal.it.harness.Launch;
import dev.overhear.internal.it.harness.Ports;
import dev.overhear.internal.it.harness.Product;
import dev.overhear.internal.it.harness.Programs;
import dev.overhear.internal.it.harness.Served;
import dev.overhear.internal.it.harness.Trace;
import dev.overhear.internal.it.programs.RedisUser;
import dev.overhear.internal.it.programs.Talker;
import dev.overhear.internal.it.programs.TlsTalker;
import dev.overhear.internal.it.programs.WebService;
import dev.overhear.property.DecoderPlugin;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real clients and servers, whose messages get names and fields with little or no config. */
class DecodersIT {
  private static final String SHOUTS =
      """
      import dev.overhear.property.DecoderPlugin;
      import java.nio.ByteBuffer;
      import java.util.Map;

      public class Shouts implements DecoderPlugin {
        public String name() { return "shouts"; }

        public Message decode(ByteBuffer payload) {
          return new Message("shout", Map.of("length", payload.remaining(), "third", payload.get(2)));
        }
      }
      """;

  @RegisterExtension final Lab lab = new Lab();

  @Test
  void anHttpServiceThatCurlCalls() throws IOException {
    requireCommand("curl");
    Served checker =
        lab.serve(
            "--config",
            lab.write("config.yaml", "redact: [authorization, pin]"),
            "--spec",
            lab.write(
                "a.spec",
                """
                liveness answered: each s received request(exchange) has within 1m some s sent response(exchange)
                safety echoed: each s sent response(exchange, request.method: "POST", body.id: id) has
                  some s received request(exchange, path: "/orders", body.id: id)
                """));
    Child server = lab.start(Programs.java(WebService.class, checker.agent("web")));
    String url = "http://127.0.0.1:" + server.awaitOut("port (\\d+)") + "/orders";
    List<String> quiet = List.of("--silent", "--noproxy", "*");

    Child curl =
        lab.start(
                new Launch(
                    "curl",
                    "-q",
                    quiet,
                    "--head",
                    url,
                    "--next",
                    quiet,
                    "-H",
                    "Authorization: hush",
                    "-H",
                    "Expect: 100-continue",
                    "-H",
                    "Transfer-Encoding: chunked",
                    "--data",
                    "{\"id\":7,\"pin\":\"hush\"}",
                    url))
            .exits(0);
    server.sendLine("");
    server.exits(0);

    assertThat(curl.out()).endsWith("{\"id\":7,\"pin\":\"hush\"}");
    Checked checked = checker.stop(0);
    assertThat(checked.report().findValuesAsText("checks")).containsExactly("2", "1");
    Trace trace = checked.trace();
    assertThat(trace.of("sent"))
        .extracting(
            event ->
                event.at("/fields/status").asInt()
                    + " "
                    + event.at("/fields/request/method").asText())
        .containsExactly("200 HEAD", "100 ", "201 POST");
    assertThat(trace.toString()).doesNotContain("hush");
  }

  @Test
  void jedisAgainstRedis() throws IOException {
    requireCommand("redis-server");
    int port = Ports.free();
    lab.start(
            new Launch(
                "redis-server",
                "--bind",
                "127.0.0.1",
                "--port",
                port,
                "--save",
                "",
                "--dir",
                Files.createDirectory(lab.file("redis"))))
        .awaitOut("(Ready to accept)");
    Served checker = lab.serve();

    Child client =
        lab.start(
                Programs.java(Product.JAVA, "jedis", RedisUser.class, checker.agent("app"))
                    .with(port))
            .exits(0);

    assertThat(client.out()).isEqualTo("7\n");
    assertThat(checker.stop(0).trace().of("received"))
        .extracting(
            event ->
                event.at("/fields/request/command").asText()
                    + event.at("/fields/request/args")
                    + " "
                    + event.at("/fields/value"))
        .endsWith("set[\"n\",5] \"OK\"", "incr[\"n\"] 6", "incr[\"n\"] 7", "get[\"n\"] 7");
  }

  @Test
  void aPluginDecodesAndWhatItThrowsIsUndecoded() throws IOException {
    Path jar = lab.plugin(DecoderPlugin.class, "Shouts", Map.of("Shouts", SHOUTS));
    Served checker =
        lab.serve(
            "--plugin",
            jar,
            "--config",
            lab.write("config.yaml", "channels: [{name: c, framing: lines, decoder: shouts}]"));

    lab.start(
            Programs.java(Talker.class, checker.agent("n"))
                .with("listen", "connect", "say:hello", "say:hi"))
        .exits(0);

    List<JsonNode> sent = checker.stop(0).trace().of("sent");
    assertThat(sent).hasSize(2);
    assertThat(
            List.of(
                sent.get(0).at("/fields/length").asInt(), sent.get(0).at("/fields/third").asInt()))
        .containsExactly(5, (int) 'l');
    assertThat(sent.get(1).get("undecoded").asText())
        .contains("Shouts threw java.lang.IndexOutOfBoundsException", "Shouts.java:9");
  }

  @ParameterizedTest
  @CsvSource({"first, jdk", "second, jdk", "first, openssl"})
  void aChannelCanAskForWhatTlsHides(String jdk, String engine) throws IOException {
    Served checker =
        lab.serve(
            "--config",
            lab.write("config.yaml", "channels: [{name: c, tls: true, framing: lines}]"));
    Path java = jdk.equals("first") ? Product.JAVA : Product.secondJava();

    Child host =
        lab.start(
                Programs.java(java, "current", TlsTalker.class, checker.agent("n"))
                    .with(lab.keyStore(), engine))
            .exits(0);

    assertThat(host.out()).isEqualTo("{\"type\":\"a\"}\n{\"type\":\"b\"}\n");
    assertThat(host.err()).doesNotContain("overhear:");
    Trace trace = checker.stop(0).trace().assertCausal();
    for (String kind : List.of("sent", "received")) {
      assertThat(trace.of(kind))
          .extracting(event -> event.get("type").asText())
          .containsExactlyInAnyOrder("a", "a", "b", "b");
    }
  }

  private static void requireCommand(String name) {
    Product.require(
        Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .anyMatch(folder -> Files.isExecutable(Path.of(folder, name))),
        name + " is not on the PATH");
  }
}
