package dev.overhear.internal.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.it.harness.Checked;
import dev.overhear.internal.it.harness.Child;
import dev.overhear.internal.it.harness.Lab;
import dev.overhear.internal.it.harness.Launch;
import dev.overhear.internal.it.harness.Product;
import dev.overhear.internal.it.harness.Programs;
import dev.overhear.internal.it.harness.Served;
import dev.overhear.internal.it.programs.Fussy;
import dev.overhear.internal.it.programs.Saboteur;
import dev.overhear.internal.it.programs.Talker;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.commons.ClassRemapper;
import net.bytebuddy.jar.asm.commons.SimpleRemapper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What cannot be hooked never agrees to stamps, runs untouched, and is named. */
class UnhookableIT {
  private static final String SPEC =
      "safety S: each \"client\" sent text() to r has finally some r received text()\n"
          + "reachable R: some _ started";

  @RegisterExtension final Lab lab = new Lab();

  @Test
  void legacySockets() throws IOException {
    Product.require(Runtime.version().feature() == 17, "only JDK 17 has the legacy sockets");

    assertNamedAndUntouched(
        List.of("-Djdk.net.usePlainSocketImpl=true"), "legacy java.net.PlainSocketImpl");
  }

  @Test
  void aJdkThatHasMovedAHook() throws IOException {
    String name = "sun/nio/ch/FileChannelImpl";
    String descriptor = "(JILjava/nio/channels/WritableByteChannel;)J";
    ClassWriter moved = new ClassWriter(0);
    Map<String, String> renames =
        Map.of(
            name + ".transferToDirectly" + descriptor,
            "elsewhere",
            name + ".transferToDirect" + descriptor,
            "elsewhere");
    new ClassReader(Object.class.getResourceAsStream("/" + name + ".class"))
        .accept(new ClassRemapper(moved, new SimpleRemapper(Opcodes.ASM9, renames)), 0);
    Path patch = lab.file("patch");
    Files.write(
        Files.createDirectories(patch.resolve("sun/nio/ch")).resolve("FileChannelImpl.class"),
        moved.toByteArray());

    assertNamedAndUntouched(
        List.of("--patch-module", "java.base=" + patch), "the hooks [sendfile] do not work");
  }

  @Test
  void hooksThatAnotherAgentHasUndone() throws IOException {
    Path jar = lab.file("saboteur.jar");
    Lab.tool(
        "jar",
        "--create",
        "--file",
        jar,
        "--manifest",
        lab.write(
            "manifest",
            "Premain-Class: " + Saboteur.class.getName() + "\nCan-Retransform-Classes: true\n"));

    assertNamedAndUntouched(List.of("-javaagent:" + jar), "the hooks [write, writev, read, readv");
  }

  @Test
  void ioUring() throws IOException {
    Served checker = lab.serve();

    Child host =
        lab.start(Programs.java(Fussy.class, checker.agent("n")).with("io-uring")).exits(0);

    Product.require(!host.out().contains("no io_uring"), "this system has no io_uring");
    assertThat(host.out())
        .isEqualTo(HexFormat.of().formatHex("raw\n".getBytes(UTF_8)) + "\nhello\n");
    assertThat(host.err()).contains("overhear: io_uring sockets");
    assertThat(checker.stop(0).report().get("notes").toString()).contains("n: io_uring sockets");
  }

  @Test
  void aJvmOlderThan17GetsOneLine() throws Exception {
    String premain = "dev.overhear.internal.agent.premain.Premain";
    try (JarFile jar = new JarFile(Product.AGENT.toFile())) {
      byte[] code =
          jar.getInputStream(jar.getEntry(premain.replace('.', '/') + ".class")).readAllBytes();
      assertThat(ByteBuffer.wrap(code).getShort(6))
          .as("the class version of Java 8")
          .isEqualTo((short) 52);
    }
    Path pretender =
        lab.write(
            "Old.java",
            "class Old { public static void main(String[] a) {"
                + " System.setProperty(\"java.specification.version\", \"1.8\"); "
                + premain
                + ".premain(null, null); } }");

    assertThat(lab.start(new Launch(Product.JAVA, "-cp", Product.AGENT, pretender)).exits(0).err())
        .isEqualTo(
            "overhear: the agent needs Java 17 or later, and this is Java 1.8; running"
                + " unobserved\n");
  }

  private void assertNamedAndUntouched(List<String> serverOptions, String name) throws IOException {
    Served checker = lab.serve("--spec", lab.write("a.spec", SPEC));
    Child server =
        lab.start(
            Programs.java(Talker.class, checker.agent("server"), serverOptions)
                .with("listen", "accept", "dump"));

    lab.start(
            Programs.java(Talker.class, checker.agent("client"))
                .with("connect:" + server.awaitOut("port (\\d+)"), "say:a"))
        .exits(0);

    assertThat(server.exits(0).out()).endsWith("got 610a\n");
    assertThat(server.err()).hasLineCount(1).contains(name);
    Checked checked = checker.stop(3);
    assertThat(checked.verdicts()).containsEntry("S", "inconclusive");
    assertThat(checked.report().get("notes").toString()).contains("server: ", name);
  }
}
