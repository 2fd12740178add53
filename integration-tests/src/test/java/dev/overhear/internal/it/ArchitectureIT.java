package dev.overhear.internal.it;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.simpleName;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.overhear.internal.it.harness.Product;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.concurrent.Executor;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The direction of dependencies, and what the jars show to the outside. */
class ArchitectureIT {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .importPaths(
              Stream.of(
                      "protocol",
                      "property-api",
                      "agent",
                      "checker-server",
                      "testkit",
                      "samples/shared/program",
                      "samples/polling/program",
                      "samples/mutex/program",
                      "samples/paxos/program",
                      "samples/zookeeper/program",
                      "samples/kafka/program")
                  .map(module -> Product.ROOT.resolve(module + "/target/classes"))
                  .toList());
  private static final String[] PURE = {
    "..protocol..",
    "..checker.engine..",
    "..checker.order..",
    "..checker.hub..",
    "..checker.trace..",
    "..checker.verdict.."
  };

  @Test
  void modulesUseOnlyWhatIsBelowThem() {
    only("dev.overhear.property..", "java..");
    only(
        "dev.overhear.testkit",
        "java..",
        "dev.overhear.property",
        "..internal.testkit",
        "org.junit.jupiter.api.extension");
    only("..protocol..", "java..", "javax.crypto..");
    only(
        "..internal.agent..",
        "java..",
        "javax.net.ssl",
        "jdk.internal..",
        "..protocol..",
        "net.bytebuddy..");
    only(
        "..checker.engine..",
        "java..",
        "dev.overhear.property..",
        "..checker.trace..",
        "..checker.text..",
        "..checker.verdict..");
    noClasses()
        .that()
        .resideInAPackage("..checker..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("..internal.agent..")
        .check(CLASSES);
  }

  @Test
  void classesThatTheHostCanSeeUseOnlyTheJdk() {
    only("java.overhear", "java..");
    only("..agent.premain", "java..");
  }

  @Test
  void samplesKnowNothingOfOverhear() {
    noClasses()
        .that()
        .resideInAPackage("sample..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dev.overhear..")
        .check(CLASSES);
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("dev.overhear.internal.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void theCoreHasNoSocketsThreadsOrSystemTime() {
    noClasses()
        .that()
        .resideInAnyPackage(PURE)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.nio.channels..", "io.netty..")
        .orShould()
        .dependOnClassesThat()
        .belongToAnyOf(Thread.class, Executor.class, System.class, Instant.class, Files.class)
        .check(CLASSES.that(not(simpleName("SharedKey"))));
  }

  @Test
  void onlyThePropertyApiAndTheTestkitAreNotMarkedInternal() {
    classes()
        .that()
        .resideInAPackage("dev.overhear..")
        .should()
        .resideInAnyPackage("dev.overhear.property", "dev.overhear.testkit", "..internal..")
        .check(CLASSES);
  }

  @Test
  void theAgentPutsNothingButItsPremainOnTheHostsClassPath() throws IOException {
    try (JarFile jar = new JarFile(Product.AGENT.toFile())) {
      assertThat(
              jar.stream()
                  .map(JarEntry::getName)
                  .filter(name -> !name.endsWith("/") && !name.startsWith("META-INF/overhear/")))
          .containsExactlyInAnyOrder(
              "META-INF/MANIFEST.MF",
              "dev/overhear/internal/agent/premain/Premain.class",
              "dev/overhear/internal/agent/premain/HiddenClassLoader.class");
    }
  }

  private static void only(String user, String... used) {
    String[] allowed =
        Stream.concat(Stream.of(user, "org.jspecify..", ""), Stream.of(used))
            .toArray(String[]::new);
    classes()
        .that()
        .resideInAPackage(user)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(allowed)
        .check(CLASSES);
  }
}
