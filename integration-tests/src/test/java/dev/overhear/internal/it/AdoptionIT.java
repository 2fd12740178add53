package dev.overhear.internal.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.it.harness.Child;
import dev.overhear.internal.it.harness.Lab;
import dev.overhear.internal.it.harness.Launch;
import dev.overhear.internal.it.harness.Maven;
import dev.overhear.internal.it.harness.Product;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a team does first, all outside the checkout and under paths with spaces. */
class AdoptionIT {
  private static final String VERSION = System.getProperty("project.version");

  @RegisterExtension final Lab lab = new Lab();

  @ParameterizedTest(name = "on the {0} JDK")
  @ValueSource(strings = {"first", "second"})
  void theLaunchersOptionsAndItsArchiveOfClassesDrawNoWarning(String jdk) throws IOException {
    Path java = jdk.equals("first") ? Product.JAVA : Product.secondJava();
    // JDK 17 archives no classes from a path with a space.
    Path home = Files.move(unpack(), lab.file("home"));
    Launch check =
        new Launch(
                home.resolve("bin/overhear"),
                "check",
                Product.ROOT.resolve("integration-tests/src/test/recordings/format-1.rec"),
                "--spec",
                Product.POLLING.resolve("polling.spec"))
            .env("JAVA_HOME", java.getParent().getParent());

    Child first = lab.start(check).exits(1);
    Path log = lab.file("classes.log");
    Child second = lab.start(check.env("OVERHEAR_JAVA_OPTS", "-Xlog:class+load:" + log)).exits(1);

    assertThat(first.out() + first.err())
        .startsWith("VIOLATED S1")
        .doesNotContainIgnoringCase("warning");
    assertThat(second.out()).isEqualTo(first.out());
    assertThat(log).content().contains("cli.Main source: shared objects file");
  }

  @Test
  void theArchiveRunsWithOnlyAJdk() throws IOException {
    Path home = unpack();
    Path tools = Files.createDirectory(lab.file("path"));
    for (String tool : List.of("dirname", "readlink")) {
      Files.createSymbolicLink(tools.resolve(tool), Path.of("/usr/bin", tool));
    }
    Path link = Files.createSymbolicLink(tools.resolve("overhear"), home.resolve("bin/overhear"));
    Function<String, Launch> overhear =
        command ->
            new Launch(link, command)
                .env("PATH", tools)
                .env("JAVA_HOME", System.getProperty("java.home"))
                .in(tools);

    assertThat(lab.start(overhear.apply("demo")).exits(0).out())
        .endsWith("Each run came out as it should.\n");
    assertThat(lab.start(overhear.apply("--version")).exits(0).out())
        .isEqualTo("overhear " + VERSION + "\n");
    assertThat(lab.start(overhear.apply("--help")).exits(0).out()).contains("Examples:");
    Path completion =
        lab.write("completion", lab.start(overhear.apply("completion")).exits(0).out());
    assertThat(
            lab.start(
                    new Launch(
                        "bash",
                        "-c",
                        "source \"$0\"; COMP_WORDS=(overhear run --seeds); COMP_LINE='overhear run"
                            + " --seeds'; COMP_CWORD=2; _complete_overhear; echo ${COMPREPLY[@]}",
                        completion))
                .exits(0)
                .out())
        .isEqualTo("--seeds\n");
    List<String> credited =
        Pattern.compile("`([\\w-]+)`")
            .matcher(Files.readString(home.resolve("THIRD-PARTY-NOTICES.md")))
            .results()
            .map(name -> name.group(1))
            .toList();
    try (Stream<Path> files = Files.walk(home)) {
      assertThat(
              files
                  .map(file -> file.getFileName().toString())
                  .filter(name -> name.matches(".*-\\d.*\\.jar") && !name.contains(VERSION)))
          .isNotEmpty()
          .allMatch(jar -> credited.stream().anyMatch(jar::startsWith));
    }
  }

  @Test
  void aNewPluginProjectBuildsAndItsForkedTestsCanBeObserved() throws IOException {
    Path overhear = unpack().resolve("bin/overhear");
    Path project = Files.createDirectory(lab.file("my plugin"));
    lab.start(new Launch(overhear, "init", "--plugin").in(project)).exits(0);
    assertThat(lab.start(Maven.in(project, "package")).exits(0).out())
        .contains("Tests run: 2, Failures: 0");
    assertThat(lab.start(new Launch(overhear, "init", "--plugin").in(project)).exits(2).err())
        .contains("pom.xml is there already");

    Files.writeString(
        project.resolve("src/test/java/example/SocketTest.java"),
        """
        package example;
        class SocketTest {
          @org.junit.jupiter.api.Test void asks() throws Exception {
            var host = java.net.InetAddress.getLoopbackAddress();
            try (var server = new java.net.ServerSocket(0, 0, host); var socket = new java.net.Socket(host, server.getLocalPort())) {
              socket.getOutputStream().write("{\\"type\\":\\"request\\",\\"id\\":5}\\n".getBytes());
            }
          }
        }
        """);
    Child run =
        lab.start(
            new Launch(
                    overhear,
                    "run",
                    "--plugin",
                    "target/promises.jar",
                    "--",
                    Maven.in(project, "--offline", "test").words())
                .in(project));

    assertThat(run.exits(1).out())
        .contains("Tests run: 3, Failures: 0", "BUILD SUCCESS", "ForkedBooter sent request(id: 5)");
  }

  @Test
  void initWritesASpecThatItsTraceKeeps() throws IOException {
    Path trace = Product.ROOT.resolve("integration-tests/src/test/recordings/format-1.rec");
    Path fromTrace = Files.createDirectory(lab.file("from trace"));
    Path blank = Files.createDirectory(lab.file("blank"));

    lab.start(Product.overhear("init", trace).in(fromTrace)).exits(0);
    lab.start(Product.overhear("init").in(blank)).exits(0);

    Launch check =
        Product.overhear("check", trace, "--config", "overhear.yaml", "--spec", "overhear.spec");
    assertThat(lab.start(check.in(fromTrace)).exits(0).out())
        .containsPattern("question_arrives +holds +2 checks");
    assertThat(lab.start(check.in(blank)).exits(0).out()).containsPattern("no_crash +holds");
  }

  @Test
  void aCloneBuildsItselfAndInstallsTheApiWithSourcesAndJavadoc() throws IOException {
    Product.require(Files.exists(Product.ROOT.resolve(".git")), "this is no git checkout");
    Path clone = lab.file("a clone");
    Path repository = Maven.privateRepository(lab.file("repository"));
    lab.start(new Launch("git", "clone", "--quiet", Product.ROOT, clone)).exits(0);

    assertThat(lab.start(new Launch(clone.resolve("overhear"), "--version")).exits(0).out())
        .contains(VERSION);
    lab.start(
            Maven.in(
                clone,
                "-Dmaven.repo.local=" + repository,
                "-Dquick",
                "-Dmaven.test.skip",
                "--projects",
                "testkit",
                "--also-make",
                "install"))
        .exits(0);

    for (String artifact : List.of("property-api", "testkit")) {
      assertThat(
              Stream.of("", "-sources", "-javadoc")
                  .map(
                      kind ->
                          repository.resolve(
                              "dev/overhear/"
                                  + artifact
                                  + "/"
                                  + VERSION
                                  + "/"
                                  + artifact
                                  + "-"
                                  + VERSION
                                  + kind
                                  + ".jar")))
          .allMatch(Files::isRegularFile);
    }
    Path project = Files.createDirectory(lab.file("a user"));
    lab.start(new Launch(clone.resolve("overhear"), "init", "--plugin").in(project)).exits(0);
    Lab.delete(project.resolve("lib"));
    Files.writeString(
        project.resolve("pom.xml"),
        Files.readString(project.resolve("pom.xml"))
            .replaceAll("(?s)<scope>system.*?</systemPath>", "<scope>provided</scope>"));
    assertThat(
            lab.start(Maven.in(project, "-Dmaven.repo.local=" + repository, "test")).exits(0).out())
        .contains("Tests run: 2, Failures: 0");
  }

  private Path unpack() throws IOException {
    Path folder = Files.createDirectory(lab.file("un packed"));
    lab.start(
            new Launch(
                    "tar", "-xzf", Product.ROOT.resolve("target/overhear-" + VERSION + ".tar.gz"))
                .in(folder))
        .exits(0);
    return folder.resolve("overhear-" + VERSION);
  }
}
