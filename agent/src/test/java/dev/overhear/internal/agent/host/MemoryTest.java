package dev.overhear.internal.agent.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MemoryTest {
  @Test
  void copiesEveryLengthAndNoByteMore() {
    byte[] source = new byte[300];
    new Random(1).nextBytes(source);
    ByteBuffer first = ByteBuffer.allocateDirect(source.length);
    ByteBuffer second = ByteBuffer.allocateDirect(source.length);
    for (int length = 0; length < source.length - 3; length++) {
      byte[] expected = new byte[source.length];
      System.arraycopy(source, 1, expected, 3, length);
      byte[] copied = new byte[source.length];
      Memory.copy(source, 1, Memory.addressOf(first) + 2, length);
      Memory.copy(Memory.addressOf(first) + 2, Memory.addressOf(second) + 3, length);
      Memory.copy(Memory.addressOf(second) + 3, copied, 3, length);
      assertThat(copied).isEqualTo(expected);
      assertThat(second).isEqualTo(ByteBuffer.wrap(expected));
    }
  }
}
