package dev.overhear.internal.it.fuzz;

import static org.assertj.core.api.Assertions.assertThatNoException;

import dev.overhear.internal.it.harness.Product;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The inputs with which the fuzzer has broken a parser, each under the name of its target. */
class FindingsIT {
  static List<Path> findings() throws IOException {
    try (Stream<Path> files =
        Files.list(Product.ROOT.resolve("integration-tests/src/test/findings"))) {
      return files.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("findings")
  void isHandledOrRefusedInGoodOrder(Path finding) {
    Targets.Target target =
        Targets.ALL.get(finding.getFileName().toString().replaceFirst("-.*", ""));

    assertThatNoException().isThrownBy(() -> target.accept(Files.readAllBytes(finding)));
  }
}
