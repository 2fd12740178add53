package dev.overhear.internal.it.fuzz;

import static org.assertj.core.api.Assertions.assertThatNoException;

import dev.overhear.internal.it.harness.Product;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each parser gets some noise, and the inputs with which the fuzzer has broken it. */
class FindingsIT {
  private static final Path FINDINGS = Product.ROOT.resolve("integration-tests/src/test/findings");

  static Set<String> targets() {
    return Targets.ALL.keySet();
  }

  @ParameterizedTest
  @MethodSource("targets")
  void inputIsHandledOrRefusedInGoodOrder(String name) throws IOException {
    Random random = new Random(1);
    List<byte[]> inputs = new ArrayList<>();
    for (int length = 0; length < 200; length += 4) {
      inputs.add(new byte[length]);
      random.nextBytes(inputs.get(inputs.size() - 1));
    }
    try (Stream<Path> files = Files.isDirectory(FINDINGS) ? Files.list(FINDINGS) : Stream.empty()) {
      for (Path file :
          files.filter(file -> file.getFileName().toString().startsWith(name + "-")).toList()) {
        inputs.add(Files.readAllBytes(file));
      }
    }

    for (byte[] input : inputs) {
      assertThatNoException()
          .as(HexFormat.of().formatHex(input))
          .isThrownBy(() -> Targets.ALL.get(name).accept(input));
    }
  }
}
