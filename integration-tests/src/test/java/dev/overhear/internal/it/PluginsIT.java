package dev.overhear.internal.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.it.harness.Checked;
import dev.overhear.internal.it.harness.Child;
import dev.overhear.internal.it.harness.Lab;
import dev.overhear.internal.it.harness.Launch;
import dev.overhear.internal.it.harness.Page;
import dev.overhear.internal.it.harness.Product;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Plugin jars, built against the API's jar alone. */
class PluginsIT {
  private static final String TRACE =
      """
      {"node":"a","clock":1,"time":1,"kind":"did","type":"tick","fields":{"n":1}}
      {"node":"a","clock":2,"time":2,"kind":"stopped"}
      """;
  private static final String HOLDS = "each(ANY.did(\"tick\", n)).has(n.eq(1))";

  @RegisterExtension final Lab lab = new Lab();

  @Test
  void jarsWithClassesOfOneNameDoNotMeetNorSeeTheCheckersLibraries() throws IOException {
    String hidden =
        "test(\"hidden\", values -> getClass().getResource(\"/picocli/CommandLine.class\") == null"
            + " && !loads(\"picocli.CommandLine\"))";
    Path folder = Files.createDirectory(lab.file("plugins"));
    Files.move(
        plugin("List.of(Property.safety(\"one\", " + HOLDS + "))"), folder.resolve("one.jar"));
    Files.move(
        plugin("List.of(Property.safety(\"two\", " + hidden + "))"), folder.resolve("two.jar"));

    assertThat(check(folder).exits(0).verdicts()).isEqualTo(Map.of("one", "holds", "two", "holds"));
  }

  @Test
  void aPluginThatThrowsHarmsNoOtherProperty() throws IOException {
    Path throwsLater =
        plugin(
            "List.of(Property.safety(\"good\", "
                + HOLDS
                + "), Property.safety(\"bad\", each(ANY.did(\"tick\", n)).has(test(\"odd\", values"
                + " -> { throw new StackOverflowError(\"boom\"); }, n))))");
    Path throwsAtOnce =
        plugin(
            "List.of(Property.safety(\"never\", each(ANY.did(\"tick\", n)).has(n.eq(1 /"
                + " List.of().size()))))");

    Checked checked = check(throwsLater, throwsAtOnce).exits(3);

    assertThat(checked.verdicts())
        .isEqualTo(Map.of("good", "holds", "bad", "inconclusive", "Rules", "inconclusive"));
    assertThat(checked.property("bad").get("reasons").toString())
        .contains("the test 'odd' threw java.lang.StackOverflowError: boom at Rules.java:");
    assertThat(checked.property("Rules").get("reasons").toString()).contains("ArithmeticException");
  }

  @Test
  void eachWayToBeNoPluginIsNamed() throws IOException {
    Path good = plugin("List.of(Property.safety(\"one\", " + HOLDS + "))");
    Map<List<Path>, String> cases =
        Map.of(
            List.of(lab.plugin("", Map.of("Plain", "class Plain {}"))), "has no plugin",
            List.of(lab.plugin("Missing", Map.of("Plain", "class Plain {}"))), "Missing not found",
            List.of(lab.write("text.jar", "text")), "is not a jar",
            List.of(lab.file("absent.jar")), "no such file",
            List.of(Files.createDirectory(lab.file("empty"))), "has no .jar file",
            List.of(good, Files.copy(good, lab.file("copy.jar"))), "duplicate property name 'one'",
            List.of(plugin("List.of(Property.safety(\"loose\", n.eq(1)))")),
                "in the property 'loose', the variable 'n' is not bound");

    for (Map.Entry<List<Path>, String> bad : cases.entrySet()) {
      assertThat(check(bad.getKey().toArray(Path[]::new)).exits(2).process().err())
          .hasLineCount(1)
          .contains(bad.getValue(), bad.getKey().get(0).toString());
    }
  }

  @Test
  void theGuideLeadsFromAnEmptyFolderToItsVerdict() throws IOException {
    Page guide = Page.read("docs/plugins.md");
    Path folder = Files.createDirectory(lab.file("guide"));
    Files.writeString(folder.resolve("OneReply.java"), guide.blocks("java").get(0));

    Launch steps =
        new Launch("bash", "-e", "-c", guide.blocks("sh").get(0) + guide.blocks("sh").get(1))
            .in(folder);
    Child shell =
        lab.start(
                steps
                    .env("OVERHEAR", Product.ROOT)
                    .env(
                        "PATH",
                        Product.JAVA.getParent() + File.pathSeparator + System.getenv("PATH")))
            .exits(1);

    assertThat(shell.out())
        .containsSubsequence(
            guide
                .blocks("text")
                .get(0)
                .lines()
                .filter(line -> !line.contains(" ms ") && !line.isBlank())
                .toList());
  }

  @Test
  void theGuidesMachineCompilesAndFindsItsBug() throws IOException {
    Path jar =
        lab.plugin(
            "Heartbeats", Map.of("Heartbeats", Page.read("docs/plugins.md").blocks("java").get(1)));
    Path trace =
        lab.write(
            "beats.jsonl",
            "{\"node\":\"a\",\"clock\":1,\"time\":0,\"kind\":\"sent\",\"type\":\"beat\"}\n"
                + "{\"node\":\"a\",\"clock\":2,\"time\":9000000,\"kind\":\"stopped\"}");

    assertThat(lab.overhear("check", trace, "--plugin", jar).exits(1).out())
        .contains("a sent no beat for a second");
  }

  private Path plugin(String properties) throws IOException {
    String source =
        """
        import static dev.overhear.property.Formulas.*;
        import dev.overhear.property.*;
        import java.util.List;
        public class Rules implements PropertyPlugin {
          Var n = var("n");
          public List<Property> properties() { return %s; }
          boolean loads(String name) { try { return Class.forName(name) != null; } catch (ClassNotFoundException e) { return false; } }
        }
        """;
    return lab.plugin("Rules", Map.of("Rules", source.formatted(properties)));
  }

  private Checked check(Path... plugins) throws IOException {
    Checked checked = new Checked(lab);
    return checked.by(
        lab.overhear(
            "check",
            lab.write("trace.jsonl", TRACE),
            checked.options(),
            Stream.of(plugins).map(plugin -> "--plugin=" + plugin).toList()));
  }
}
