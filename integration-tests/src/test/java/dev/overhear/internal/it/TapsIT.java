package dev.overhear.internal.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.overhear.internal.it.harness.Checked;
import dev.overhear.internal.it.harness.Child;
import dev.overhear.internal.it.harness.Lab;
import dev.overhear.internal.it.harness.Product;
import dev.overhear.internal.it.harness.Programs;
import dev.overhear.internal.it.harness.Served;
import dev.overhear.internal.it.harness.Trace;
import dev.overhear.internal.it.programs.GrpcCall;
import dev.overhear.internal.it.programs.NettyObjects;
import dev.overhear.internal.it.programs.Tapped;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Methods as events. */
class TapsIT {
  private static final String CONFIG =
      """
      content-limit: 200
      channels: []
      taps:
        - method: CLASS#mix
          fields: {rounds: arg0, wide: arg1, result: return}
        - method: CLASS#take(Object)
          at: entry
          fields:
            value: arg0
            class: arg0.class
            second: arg0.numbers[1] | -1
            secret: this.secret
        - {method: "CLASS#send", kind: sent, type: byte, fields: {n: arg1}}
        - {method: "CLASS#receive", kind: received, type: byte, fields: {n: return}}
        - {method: "CLASS#take(int)", kind: sent, type: to-id, peer: arg0}
      """
          .replace("CLASS", Tapped.class.getName());

  @RegisterExtension final Lab lab = new Lab();

  @ParameterizedTest(name = "on the {0} JDK")
  @ValueSource(strings = {"first", "second"})
  void reportsValuesWithoutRunningTheHostsCode(String jdk) throws IOException {
    Served checker = lab.serve("--config", lab.write("config.yaml", CONFIG));
    Path java = jdk.equals("first") ? Product.JAVA : Product.secondJava();

    Child host =
        lab.start(Programs.java(java, "current", Tapped.class, checker.agent("n") + ",id=7"))
            .exits(0);

    assertThat(host.out() + host.err())
        .isEqualTo(lab.start(Programs.java(Tapped.class)).exits(0).out());
    Checked checked = checker.stop(0);
    assertThat(calls(checked.trace()))
        .containsExactly(
            "did mix {'rounds':3,'wide':1099511627776,'result':1.6492674416645E12}",
            "did take {'value':{'color':'RED','numbers':[1,2],'label':'a\\'\\n"
                + "é','blobs':{'k':'01ff'}},'class':'Item','second':2,'secret':42}",
            "did take"
                + " {'value':{'next':'<cycle>','modCount':0},'class':'Loop','second':-1,'secret':42}",
            "did take {'value':null,'second':-1,'secret':42}",
            "sent to-id n",
            "sent byte {'n':5} n",
            "received byte {'n':5} n");
    assertThat(checked.report().get("notes").toString())
        .contains("#mix was woven after its class had loaded", "eager=true");
  }

  @Test
  void eagerSeesCallsBeforeTheFirstSocket() throws IOException {
    Served checker = lab.serve("--config", lab.write("config.yaml", CONFIG));

    lab.start(Programs.java(Tapped.class, checker.agent("n") + ",eager=true")).exits(0);

    Checked checked = checker.stop(0);
    assertThat(calls(checked.trace())).startsWith("did mix {'rounds':0,'wide':0,'result':0.0}");
    assertThat(checked.report().get("notes")).isEmpty();
  }

  @Test
  void valuesPastTheLimitAreUnknown() throws IOException {
    Served checker =
        lab.serve(
            "--config",
            lab.write("config.yaml", CONFIG),
            "--spec",
            lab.write("a.spec", "safety S: no _ did take(class: \"String\")"));

    lab.start(Programs.java(Tapped.class, checker.agent("n")).with(300)).exits(0);

    assertThat(checker.stop(3).property("S").toString())
        .contains("inconclusive", "content-limit of 200");
  }

  @Test
  void namesTapsThatFindNothing() throws IOException {
    String wrong =
        CONFIG.replace("#receive", "#recieve").replace("this.secret", "this.secrets")
            + "  - method: com.acme.Absent#run\n";
    Served checker = lab.serve("--config", lab.write("config.yaml", wrong));

    lab.start(Programs.java(Tapped.class, checker.agent("n"))).exits(0);

    assertThat(checker.stop(0).process().out())
        .contains(
            "#recieve matches no method",
            "the nearest are: receive(java.io.InputStream)",
            "found nothing at this.secrets",
            "com.acme.Absent#run was never woven");
  }

  @ParameterizedTest
  @CsvSource({"current, nio", "current, epoll", "netty-4.1-old, nio"})
  void eachObjectInAPipelineIsOneEventWithItsPeer(String libraries, String transport)
      throws IOException {
    Product.require(Product.isLinux() || transport.equals("nio"), "epoll needs Linux");
    Served checker =
        lab.serve(
            "--config",
            lab.write(
                "config.yaml",
                "{channels: [], taps: [netty: "
                    + NettyObjects.Message.class.getName()
                    + ", netty: a.Absent]}"));

    Child host =
        lab.start(
                Programs.java(
                        Product.JAVA,
                        libraries,
                        NettyObjects.class,
                        checker.agent("n"),
                        "-Dio.netty.leakDetection.level=paranoid")
                    .with(transport))
            .exits(0);

    assertThat(host.err()).doesNotContain("overhear:", "LEAK");
    Checked checked = checker.stop(0);
    List<String> calls = calls(checked.trace());
    for (String kind : List.of("sent", "received")) {
      assertThat(calls.subList(0, 6))
          .filteredOn(call -> call.startsWith(kind))
          .containsExactly(
              kind + " Ping {'id':1} n", kind + " Ping {'id':2} n", kind + " Ping {'id':1} n");
    }
    assertThat(calls).hasSize(7).endsWith("sent Ping {'id':9}");
    assertThat(checked.report().get("notes"))
        .extracting(JsonNode::asText)
        .containsExactly("no a.Absent was seen in a Netty pipeline");
  }

  @Test
  void aGrpcCallIsSeenInItsShadedNetty() throws IOException {
    Served checker =
        lab.serve(
            "--config",
            lab.write(
                "config.yaml",
                """
                channels: []
                taps:
                  - netty: io.grpc.netty.shaded.io.grpc.netty.CreateStreamCommand
                    fields: {get: this.get}
                  - method: io.grpc.internal.ServerCallImpl#close
                    at: entry
                    fields: {method: this.method.fullMethodName, status: arg0.code}
                """));

    assertThat(lab.start(Programs.java(GrpcCall.class, checker.agent("n"))).exits(0).out())
        .isEqualTo("echoed\n");

    assertThat(calls(checker.stop(0).trace()))
        .containsExactly(
            "sent CreateStreamCommand {'get':false} n",
            "did close {'method':'test/echo','status':'OK'}");
  }

  private static List<String> calls(Trace trace) {
    return trace.events().stream()
        .filter(event -> event.has("type"))
        .map(
            event ->
                Stream.of(
                        event.path("kind").asText(),
                        event.path("type").asText(),
                        event.path("fields").isEmpty()
                            ? ""
                            : event.get("fields").toString().replace('"', '\''),
                        event.path("peer").asText())
                    .filter(part -> !part.isEmpty())
                    .collect(Collectors.joining(" ")))
        .toList();
  }
}
