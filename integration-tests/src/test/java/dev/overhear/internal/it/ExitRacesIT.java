package dev.overhear.internal.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.it.harness.Checked;
import dev.overhear.internal.it.harness.Child;
import dev.overhear.internal.it.harness.Debugger;
import dev.overhear.internal.it.harness.Lab;
import dev.overhear.internal.it.harness.Ports;
import dev.overhear.internal.it.harness.Product;
import dev.overhear.internal.it.harness.Programs;
import dev.overhear.internal.it.harness.Served;
import dev.overhear.internal.it.programs.Talker;
import dev.overhear.internal.protocol.link.SharedKey;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** However the reporter's thread and the exiting one interleave, a node says goodbye once. */
class ExitRacesIT {
  private static final String ATTENDANT = "dev.overhear.internal.agent.report.Attendant";
  private static final String REPORTER = "overhear-reporter";

  @RegisterExtension final Lab lab = new Lab();

  @Test
  void aNodeWhoseGoodbyeOvertakesItsExitDoesNotJoinAgain() throws Exception {
    Served checker = lab.serve();
    try (Debugger debugger = new Debugger()) {
      Child host = startHost(checker.agent("n"), debugger);
      debugger.holdAfter(ATTENDANT, "leave");
      host.sendLine("exit");

      Runnable exit = debugger.awaitHeld();
      debugger.awaitEndOf(REPORTER);
      exit.run();

      assertThat(host.exits(0).err()).isEmpty();
    }
    assertOneCleanStay(checker.stop(0));
  }

  @Test
  void aNodeThatJoinsANewCheckerWhileItExitsLeavesThatToo() throws Exception {
    int port = Ports.freeUdp();
    Served first = new Served(lab, port, lab.file("key"));
    try (Debugger debugger = new Debugger()) {
      Child host = startHost(first.agent("n"), debugger);
      debugger.holdBefore(ATTENDANT, "begin");
      first.process().kill();
      Runnable rejoin = debugger.awaitHeld();
      Served second = new Served(lab, port, first.key());
      debugger.holdAfter(ATTENDANT, "leave");
      host.sendLine("exit");

      Runnable exit = debugger.awaitHeld();
      rejoin.run();
      debugger.awaitEndOf(REPORTER);
      exit.run();

      host.exits(0);
      assertOneCleanStay(second.stop(0));
    }
  }

  @Test
  void aNodeThatExitsBetweenItsHelloAndItsWelcomeHasNotDied() throws Exception {
    int port = Ports.freeUdp();
    Path key = lab.write("key", SharedKey.generate());
    try (Debugger debugger = new Debugger()) {
      Child host =
          startHost(
              "-javaagent:" + Product.AGENT + "=checker=127.0.0.1:" + port + ",key-file=" + key,
              debugger);
      debugger.holdBefore(ATTENDANT, "enter");
      Served checker = new Served(lab, port, key);
      Runnable join = debugger.awaitHeld();
      debugger.holdAfter(ATTENDANT, "leave");
      host.sendLine("exit");

      debugger.awaitHeld().run();
      debugger.awaitWaitOf("DestroyJavaVM");
      join.run();

      host.exits(0);
      assertOneCleanStay(checker.stop(0));
    }
  }

  private Child startHost(String agent, Debugger debugger) throws Exception {
    Child host =
        lab.start(Programs.java(Talker.class, debugger.flag(), agent).with("listen", "pause"));
    debugger.awaitJvm();
    host.awaitOut("port \\d+");
    return host;
  }

  private static void assertOneCleanStay(Checked checked) throws IOException {
    assertThat(checked.trace().events())
        .extracting(event -> event.get("kind").asText())
        .containsOnlyOnce("started", "stopped");
    assertThat(checked.trace().of("stopped"))
        .singleElement()
        .satisfies(stop -> assertThat(stop.at("/fields/clean").asBoolean(true)).isTrue());
  }
}
