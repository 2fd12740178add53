package dev.overhear.internal.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.it.harness.Child;
import dev.overhear.internal.it.harness.Lab;
import dev.overhear.internal.it.harness.Launch;
import dev.overhear.internal.it.harness.Product;
import dev.overhear.internal.it.harness.Served;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

/** What the checker shows besides the page: the terminal, JUnit XML, and who may ask its routes. */
class ReportsIT {
  private static final String TRACE =
      """
      {"node":"c","role":"client","clock":1,"time":0,"kind":"started"}
      {"node":"s","role":"server","clock":2,"time":0,"kind":"started"}
      {"node":"c","clock":3,"time":10,"kind":"sent","peer":"s","type":"ask","fields":{"id":"\\u001b[2J]]><x>\\u0000\\uffff"},"message":"m"}
      {"node":"c","clock":4,"time":9000,"kind":"stopped"}
      {"node":"s","clock":5,"time":9000,"kind":"stopped"}
      """;
  private static final String SPEC =
      """
      liveness heard: each c sent ask(id) to s has within 1ms some s received ask(id) from c
      safety quiet: no _ sent bad()
      safety never: each _ sent other() has false
      """;

  @RegisterExtension final Lab lab = new Lab();

  @Test
  void theTerminalDrawsAViolationAndTheXmlHasACaseForEachProperty() throws Exception {
    Path xml = lab.file("report.xml");

    String out =
        lab.overhear(
                "check",
                lab.write("t.jsonl", TRACE),
                "--spec",
                lab.write("s.spec", SPEC),
                "--report",
                xml)
            .exits(1)
            .out();

    assertThat(out)
        .doesNotContain("\033")
        .containsSubsequence(
            "c    s\n",
            "+0.000 ms  o--->|    c sent ask(",
            "|...>?    missing: s received ask(",
            "+1.000 ms  ========  deadline");
    Document report = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(xml.toFile());
    assertThat(
            Stream.of("tests", "failures", "errors").map(report.getDocumentElement()::getAttribute))
        .containsExactly("3", "1", "1");
    Element failure = (Element) report.getElementsByTagName("failure").item(0);
    assertThat(((Element) failure.getParentNode()).getAttribute("name")).isEqualTo("heard");
    assertThat(failure.getTextContent()).contains("\\x1b[2J]]><x>\\x00", "witness: ");
  }

  @Test
  void aTerminalGetsColour() throws IOException {
    Product.require(
        Product.isLinux() && Files.isExecutable(Path.of("/usr/bin/script")),
        "there is no 'script' to make a terminal with");
    String command =
        Stream.of(
                Product.ROOT.resolve("overhear"),
                "check",
                lab.write("t.jsonl", TRACE),
                "--spec",
                lab.write("s.spec", SPEC))
            .map(word -> "'" + word + "'")
            .collect(Collectors.joining(" "));

    Child script =
        lab.start(
            new Launch("script", "-qec", command, "/dev/null")
                .env("TERM", "xterm")
                .env("NO_COLOR", ""));

    assertThat(script.exits(1).out())
        .contains("\033[31mVIOLATED heard\033[0m")
        .doesNotContain("\033[2J");
  }

  @Test
  void theRoutesNeedTheTokenAndRefuseOtherHostsAndOrigins() throws IOException {
    Served checker = lab.serve();
    String token = checker.process().awaitOut("token=(\\w+)");
    String host = "Host: " + checker.health().getAuthority();

    for (String route : List.of("/", "/api/status", "/api/report", "/api/events")) {
      assertThat(ask(checker, "GET " + route + "?token=" + token, host)).startsWith("HTTP/1.1 200");
      assertThat(ask(checker, "GET " + route, host, "Authorization: Bearer " + token))
          .startsWith("HTTP/1.1 200");
      assertThat(ask(checker, "GET " + route, host)).startsWith("HTTP/1.1 401");
      assertThat(ask(checker, "GET " + route + "?token=0" + token, host))
          .startsWith("HTTP/1.1 401");
      assertThat(ask(checker, "GET " + route + "?token=" + token, "Host: rebound.example"))
          .startsWith("HTTP/1.1 403");
      assertThat(
              ask(
                  checker,
                  "GET " + route + "?token=" + token,
                  host,
                  "Origin: http://other.example"))
          .startsWith("HTTP/1.1 403");
    }
    assertThat(ask(checker, "POST /?token=" + token, host)).startsWith("HTTP/1.1 405");
    assertThat(ask(checker, "GET /api/events?from=x&token=" + token, host))
        .startsWith("HTTP/1.1 400");
    assertThat(ask(checker, "GET /api/violation?property=x&token=" + token, host))
        .startsWith("HTTP/1.1 404");
    assertThat(ask(checker, "GET /health", host)).contains("\"status\":\"ok\"");
  }

  private static String ask(Served checker, String request, String... headers) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), checker.health().getPort())) {
      socket.setSoTimeout(60_000);
      socket
          .getOutputStream()
          .write(
              (request + " HTTP/1.1\r\n" + String.join("\r\n", headers) + "\r\n\r\n")
                  .getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }
}
