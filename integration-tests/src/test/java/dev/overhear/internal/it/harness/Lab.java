package dev.overhear.internal.it.harness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.property.PropertyPlugin;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A test's folder and processes. Whatever still runs when the test ends is killed. */
public final class Lab implements BeforeEachCallback, AfterEachCallback {
  private final List<Child> children = new ArrayList<>();
  private Path folder;
  private int files;

  @Override
  public void beforeEach(ExtensionContext context) throws IOException {
    folder = Files.createTempDirectory("overhear-test").toRealPath();
  }

  @Override
  public void afterEach(ExtensionContext context) throws IOException {
    children.forEach(Child::kill);
    delete(folder);
  }

  public static void delete(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path file : all.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }

  /** A path that no other call returns, and that ends in the given name. */
  public Path file(String name) {
    return folder.resolve(++files + "-" + name);
  }

  public Path write(String name, String content) throws IOException {
    return Files.writeString(file(name), content);
  }

  public Child start(Launch launch) throws IOException {
    Child child = new Child(launch, file("stdout"), file("stderr"));
    children.add(child);
    return child;
  }

  public Child overhear(Object... arguments) throws IOException {
    return start(Product.overhear(arguments));
  }

  public Served serve(Object... options) throws IOException {
    return new Served(this, 0, file("key"), options);
  }

  /** Runs a command under {@code overhear run}, with a report and a recording. */
  public Checked run(Map<String, String> environment, List<?> options, Launch command)
      throws IOException {
    Checked checked = new Checked(this);
    Launch launch = Product.overhear("run", checked.options(), options, "--", command.words());
    environment.forEach(launch::env);
    return checked.by(start(launch));
  }

  /** Compiles sources against the API's jar alone, and packs them with a list of plugin classes. */
  public Path plugin(String services, Map<String, String> sources) throws IOException {
    return plugin(PropertyPlugin.class, services, sources);
  }

  public Path plugin(Class<?> kind, String services, Map<String, String> sources)
      throws IOException {
    Path classes = Files.createDirectories(file("classes"));
    List<String> arguments =
        new ArrayList<>(List.of("-cp", Product.API.toString(), "-d", classes.toString()));
    Path sourceFolder = Files.createDirectories(file("sources"));
    for (Map.Entry<String, String> source : sources.entrySet()) {
      arguments.add(
          Files.writeString(sourceFolder.resolve(source.getKey() + ".java"), source.getValue())
              .toString());
    }
    tool("javac", arguments.toArray());
    if (!services.isEmpty()) {
      Files.writeString(
          Files.createDirectories(classes.resolve("META-INF/services")).resolve(kind.getName()),
          services);
    }
    Path jar = file("plugin.jar");
    tool("jar", "--create", "--file", jar, "-C", classes, ".");
    return jar;
  }

  /** A key for localhost, whose password is "password". */
  public Path keyStore() throws IOException {
    Path store = file("store.p12");
    start(
            new Launch(
                Product.JAVA.resolveSibling("keytool"),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=localhost",
                "-storepass",
                "password",
                "-keystore",
                store))
        .exits(0);
    return store;
  }

  /** Runs one of the JDK's tools, which must succeed. */
  public static void tool(String name, Object... arguments) {
    StringWriter output = new StringWriter();
    PrintWriter writer = new PrintWriter(output, true);
    String[] words = Stream.of(arguments).map(Object::toString).toArray(String[]::new);
    assertThat(ToolProvider.findFirst(name).orElseThrow().run(writer, writer, words))
        .as("%s", output)
        .isZero();
  }
}
