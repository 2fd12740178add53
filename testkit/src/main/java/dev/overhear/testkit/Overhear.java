package dev.overhear.testkit;

import dev.overhear.internal.testkit.EmbeddedChecker;
import dev.overhear.property.Property;
import dev.overhear.property.PropertyPlugin;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * A JUnit extension that gives each test a checker. After the test it ends the JVMs, and fails the
 * test with the witnesses unless every property holds.
 *
 * <pre>{@code
 * @RegisterExtension final Overhear overhear = new Overhear().spec(Path.of("raft.spec"));
 *
 * @Test
 * void survivesLoss() throws Exception {
 *   overhear.inject("{action: drop, probability: 0.1}");
 *   String port = overhear.launch("s", "server", Server.class).awaitOutput("port (\\d+)");
 *   overhear.launch("c", "client", Client.class, port).awaitExit();
 * }
 * }</pre>
 */
public final class Overhear implements BeforeEachCallback, AfterEachCallback {
  private static final long POLITE_SECONDS = 5;

  private final List<Property> properties = new ArrayList<>();
  private final Map<String, List<Path>> files = new HashMap<>();
  private final List<Jvm> jvms = new CopyOnWriteArrayList<>();
  private Optional<Long> seed = Optional.empty();
  private boolean undecidedAllowed;
  private @Nullable EmbeddedChecker checker;
  private String agentFlag = "";

  /** One with no properties yet. */
  public Overhear() {}

  /** Adds the properties of a spec file. */
  public Overhear spec(Path file) {
    return with("spec", file);
  }

  /** Adds a plugin's properties. */
  public Overhear plugin(PropertyPlugin plugin) {
    return properties(plugin.properties().toArray(Property[]::new));
  }

  /** Adds the properties and decoders of a plugin jar. */
  public Overhear plugin(Path jar) {
    return with("plugin", jar);
  }

  /** Adds properties. */
  public Overhear properties(Property... more) {
    requireNoTest();
    properties.addAll(List.of(more));
    return this;
  }

  /** Sets the config: channels, taps and faults. */
  public Overhear config(Path file) {
    return with("config", file);
  }

  /** Has each test write a .json, .html or .xml report there. */
  public Overhear report(Path file) {
    return with("report", file);
  }

  /** Has each test write its recording there. */
  public Overhear record(Path file) {
    return with("record", file);
  }

  /** Sets the seed of the faults. Without one, a failure tells which was chosen. */
  public Overhear seed(long value) {
    requireNoTest();
    seed = Optional.of(value);
    return this;
  }

  /**
   * Lets a test pass with properties that are inconclusive or unexercised, as they often are where
   * nodes are killed.
   */
  public Overhear allowUndecided() {
    undecidedAllowed = true;
    return this;
  }

  /** Launches a class's {@code main} as a node, on the test's own class path. */
  public Jvm launch(String node, String role, Class<?> main, String... arguments)
      throws IOException {
    return launch(
        node,
        role,
        Stream.concat(
                Stream.of("-cp", System.getProperty("java.class.path"), main.getName()),
                Stream.of(arguments))
            .toList());
  }

  /** Launches a node, with all that follows {@code java} on its command line. */
  public Jvm launch(String node, String role, List<String> javaArguments) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                agentFlag(node, role)));
    command.addAll(javaArguments);
    Path output = current().scratch();
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(output.toFile());
    // Under 'overhear run', the agent of that checker would come first.
    builder
        .environment()
        .computeIfPresent(
            "JAVA_TOOL_OPTIONS",
            (name, value) -> value.contains("overhear-agent.jar") ? null : value);
    Jvm jvm = new Jvm(node, builder.start(), output);
    jvms.add(jvm);
    return jvm;
  }

  /** The {@code -javaagent} flag for a JVM that the test starts, and ends, in its own way. */
  public String agentFlag(String node, String role) {
    current();
    if ((node + role).contains(",")) {
      throw new IllegalArgumentException("the name or role of " + node + " has a comma");
    }
    return agentFlag + ",node=" + node + ",role=" + role;
  }

  /**
   * Puts a fault rule in force, such as <code>{action: delay, by: 50ms}</code>, and returns its
   * number.
   */
  public int inject(String rule) {
    return Integer.parseInt(
        String.valueOf(current().fault("add", rule).get(0)).replaceFirst("(?s)\\D*(\\d+).*", "$1"));
  }

  /** Takes a fault rule out of force. A partition heals. */
  public void heal(int rule) {
    current().fault("remove", String.valueOf(rule));
  }

  /** Where the live page is, while the test runs. */
  public URI page() {
    return URI.create(current().page());
  }

  /** Ends the JVMs that still run, and gives the verdicts. The test then judges them itself. */
  public Verdicts finish() throws InterruptedException {
    EmbeddedChecker ending = current();
    checker = null;
    try {
      if (jvms.stream().anyMatch(jvm -> jvm.process().isAlive())) {
        ending.cut();
      }
    } finally {
      endJvms();
    }
    return new Verdicts(ending.finish());
  }

  @Override
  public void beforeEach(ExtensionContext context) {
    requireNoTest();
    checker = new EmbeddedChecker(properties, files);
    agentFlag = checker.open(seed);
  }

  @Override
  public void afterEach(ExtensionContext context) throws InterruptedException {
    if (checker == null) {
      return;
    }
    Verdicts verdicts = finish();
    if (undecidedAllowed || context.getExecutionException().isPresent()) {
      verdicts.assertViolated();
    } else {
      verdicts.assertHolds();
    }
  }

  private void endJvms() throws InterruptedException {
    List<ProcessHandle> descendants =
        jvms.stream().flatMap(jvm -> jvm.process().descendants()).toList();
    jvms.forEach(jvm -> jvm.process().toHandle().destroy());
    for (Jvm jvm : jvms) {
      if (!jvm.process().waitFor(POLITE_SECONDS, TimeUnit.SECONDS)) {
        jvm.process().destroyForcibly().waitFor();
      }
    }
    descendants.forEach(ProcessHandle::destroyForcibly);
    jvms.clear();
  }

  private Overhear with(String option, Path file) {
    requireNoTest();
    files.computeIfAbsent(option, key -> new ArrayList<>()).add(file);
    return this;
  }

  private void requireNoTest() {
    if (checker != null) {
      throw new IllegalStateException(
          "a test is using this extension; set it up in an instance field, before the test");
    }
  }

  private EmbeddedChecker current() {
    if (checker == null) {
      throw new IllegalStateException("no test is running; mark the field with @RegisterExtension");
    }
    return checker;
  }
}
