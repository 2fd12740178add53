package dev.overhear.internal.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.it.harness.Browser;
import dev.overhear.internal.it.harness.Child;
import dev.overhear.internal.it.harness.Lab;
import dev.overhear.internal.it.harness.Programs;
import dev.overhear.internal.it.harness.Served;
import dev.overhear.internal.it.programs.Talker;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.openqa.selenium.Keys;

/** The page and the HTML report, in a real browser. */
class PageIT {
  private static final String HOSTILE = "</script><img src=x onerror=alert(1)>";
  private static final String SPEC =
      "liveness answered \"a <b>bold</b> promise\": each c sent ask(id) to s has within 1ms some c"
          + " received answer(id) from s";

  @RegisterExtension final Lab lab = new Lab();
  @AutoClose private Browser browser;

  @BeforeEach
  void openBrowser() {
    browser = new Browser();
  }

  @Test
  void aViolationInAMillionEventsExplainsItselfAndTheKeyboardReachesEverything()
      throws IOException {
    Child view = lab.overhear("view", trace(250_000, 200_000), "--spec", lab.write("a.spec", SPEC));
    browser.driver().get(view.awaitOut("the page is at (\\S+)"));

    assertTheStoryIsShown(200_000);
    assertThat(browser.texts(".latency").get(0)).contains("bound 1 ms");
    browser.press("s");
    browser.awaitTexts("#count", count -> assertThat(count).containsExactly("1,000,004 events"));
    assertThat(browser.texts(".event")).hasSizeLessThan(60);
    assertThat(browser.texts(".event.witness .label"))
        .singleElement()
        .asString()
        .startsWith("c sent ask(id: 200000");
    assertThat(browser.texts(".event.dim .label"))
        .isNotEmpty()
        .noneMatch(label -> label.contains("199999"));

    browser.find("#diagram").sendKeys(Keys.END);
    browser.awaitTexts("#details", details -> assertThat(details.get(0)).startsWith("s stopped"));
    browser.press(Keys.ARROW_UP + "" + Keys.ARROW_UP);
    browser.awaitTexts(
        "#details",
        details ->
            assertThat(details.get(0))
                .contains("c received answer", "id: 249999", "message a249999"));
    browser.press("/");
    browser.press("c" + Keys.TAB + "answer" + Keys.TAB + "id=7");
    browser.awaitTexts(
        ".event .label",
        labels -> assertThat(labels).containsExactly("c received answer(id: 7) from s"));

    String light = browser.find("body").getCssValue("background-color");
    browser.find("#theme").sendKeys(Keys.ENTER);
    assertThat(browser.find("body").getCssValue("background-color")).isNotEqualTo(light);
    assertThat(browser.errors()).isEmpty();
    view.terminate().exits(1);
  }

  @Test
  void theReportIsThatViewInOneFileAndCanBeReadWithoutScripts() throws IOException {
    Path report = lab.file("report.html");
    lab.overhear(
            "check", trace(5_000, 100), "--spec", lab.write("a.spec", SPEC), "--report", report)
        .exits(1);

    browser.driver().get(report.toUri().toString());
    assertTheStoryIsShown(100);
    browser.find(".event.witness").click();
    assertThat(browser.texts("#details").get(0)).contains("note: " + HOSTILE);
    browser.find("[name=field]").sendKeys("id=101");
    browser.awaitTexts(
        ".event .label",
        labels -> assertThat(labels).hasSize(4).allMatch(label -> label.contains("id: 101")));
    assertThat(browser.errors()).isEmpty();

    browser
        .driver()
        .executeCdpCommand("Emulation.setScriptExecutionDisabled", Map.of("value", true));
    browser.driver().navigate().refresh();
    assertThat(browser.find("body").getText())
        .contains(
            "answered  violated",
            "witness: c = \"c\", id = 100",
            "a <b>bold</b> promise",
            "<img src=x");
  }

  @Test
  void theLivePageFollowsTheRunAndItsFaults() throws IOException {
    Served checker =
        lab.serve(
            "--spec",
            lab.write(
                "h.spec",
                "liveness heard: each a sent ask(id) to b has within 100ms some b received ask(id)"
                    + " from a"));
    browser.driver().get(checker.process().awaitOut("the page is at (\\S+)"));
    checker.fault("add", "drop", "--contains", "ask").exits(0);

    lab.start(
        Programs.java(Talker.class, checker.agent("n") + ",allow-faults=true")
            .with("listen", "connect", "accept", "pause"));
    browser.awaitTexts(
        "#nodes td",
        cells ->
            assertThat(cells).hasSize(5).startsWith("n", "Talker").last().asString().endsWith("s"));
    Child server =
        lab.start(Programs.java(Talker.class, checker.agent("b")).with("listen", "accept", "hear"));
    lab.start(
        Programs.java(Talker.class, checker.agent("a") + ",allow-faults=true")
            .with(
                "connect:" + server.awaitOut("port (\\d+)"),
                "say:{\"type\":\"ask\",\"id\":1}",
                "pause"));
    browser.awaitTexts(
        "#verdict", verdict -> assertThat(verdict).containsExactly("violated so far"));
    browser.press("n");

    browser.awaitTexts(
        ".event.fault .label",
        labels -> assertThat(labels).containsExactly("fault: drop ask from a to b (rule 1)"));
    assertThat(browser.texts("#faults li").get(0))
        .contains("{action: drop, contains: ask}", "in force · 1 fault");
    assertThat(browser.errors()).isEmpty();
  }

  private void assertTheStoryIsShown(int id) {
    browser.awaitTexts(
        ".event.missing .label",
        labels ->
            assertThat(labels)
                .containsExactly("missing: c received answer(id: " + id + ") from s"));
    assertThat(browser.texts("#violation-title"))
        .containsExactly("answered is violated: a <b>bold</b> promise");
    assertThat(browser.texts(".event.witness .label").get(0)).contains(HOSTILE);
    assertThat(browser.texts(".event.late .label"))
        .singleElement()
        .asString()
        .contains("after the deadline: c received answer(id: " + id + ")");
    assertThat(browser.texts(".deadline")).containsExactly("+1 msdeadline");
    assertThat(browser.texts(".arrow")).hasSizeGreaterThan(2);
    assertThat(browser.texts("img, b")).isEmpty();
  }

  /** Exchanges of four events, 10 µs apart, of which one gets its answer 2 ms late. */
  private Path trace(int exchanges, int late) throws IOException {
    Path file = lab.file("trace.jsonl");
    long[] clock = {0};
    try (PrintWriter out = new PrintWriter(Files.newBufferedWriter(file))) {
      BiConsumer<String, String> event =
          (node, rest) ->
              out.println(
                  "{\"node\":\""
                      + node
                      + "\",\"clock\":"
                      + ++clock[0]
                      + ",\"time\":"
                      + 10 * clock[0]
                      + ","
                      + rest
                      + "}");
      List.of("c", "s")
          .forEach(node -> event.accept(node, "\"kind\":\"started\",\"role\":\"peer\""));
      for (int id = 0; id < exchanges; id++) {
        String note = id == late ? ",\"note\":\"" + HOSTILE + "\"" : "";
        event.accept("c", message("sent", "s", "ask", id, note));
        event.accept("s", message("received", "c", "ask", id, note));
        event.accept("s", message("sent", "c", "answer", id, ""));
        for (int answered :
            id == late ? List.<Integer>of() : id == late + 50 ? List.of(late, id) : List.of(id)) {
          event.accept("c", message("received", "s", "answer", answered, ""));
        }
      }
      List.of("c", "s").forEach(node -> event.accept(node, "\"kind\":\"stopped\""));
    }
    return file;
  }

  private static String message(String kind, String peer, String type, int id, String more) {
    return "\"kind\":\""
        + kind
        + "\",\"peer\":\""
        + peer
        + "\",\"type\":\""
        + type
        + "\",\"fields\":{\"id\":"
        + id
        + more
        + "},\"message\":\""
        + (type.equals("ask") ? "q" : "a")
        + id
        + "\"";
  }
}
