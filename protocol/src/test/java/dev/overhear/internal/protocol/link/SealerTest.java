package dev.overhear.internal.protocol.link;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SealerTest {
  private static final String SECRET = "a message that nobody else should read";

  private final SharedKey key = SharedKey.of("0123456789abcdef".getBytes(UTF_8));
  private final Sealer sealer = new Sealer(key);
  private final ByteBuffer body = ByteBuffer.allocate(Envelope.MAX_BYTES);

  @Test
  void theRightKeyOpensADatagramOnce() {
    byte[] datagram = seal(sealer);
    Opener opener = new Opener(key, sealer.id());

    assertThat(opener.open(ByteBuffer.wrap(datagram), body)).isTrue();
    assertThat(UTF_8.decode(body).toString()).isEqualTo(SECRET);
    assertThat(opener.open(ByteBuffer.wrap(datagram), body)).isFalse();
  }

  @Test
  void anotherKeyOpensNothing() {
    SharedKey other = SharedKey.of("fedcba9876543210".getBytes(UTF_8));

    assertThat(new Opener(other, sealer.id()).open(ByteBuffer.wrap(seal(sealer)), body)).isFalse();
  }

  @Test
  void aChangeToAnyByteIsNoticed() {
    byte[] datagram = seal(sealer);
    for (int i = 0; i < datagram.length; i++) {
      byte[] changed = datagram.clone();
      changed[i] ^= 1;

      assertThat(new Opener(key, sealer.id()).open(ByteBuffer.wrap(changed), body))
          .as("byte %d", i)
          .isFalse();
    }
  }

  @Test
  void equalContentNeverLooksTheSameEvenAfterARestart() {
    List<String> bodies =
        Stream.of(seal(sealer), seal(sealer), seal(new Sealer(key)))
            .map(
                datagram ->
                    new String(
                        datagram,
                        Envelope.HEADER_BYTES,
                        SECRET.length(),
                        StandardCharsets.ISO_8859_1))
            .toList();

    assertThat(bodies).doesNotHaveDuplicates().doesNotContain(SECRET);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aKeyIsTheSameHoweverAnEditorSavedIt(String charset) {
    SharedKey saved =
        SharedKey.of("\ufeff0123456789abcdef \r\n".getBytes(Charset.forName(charset)));

    assertThat(saved.derive("test", new byte[0])).isEqualTo(key.derive("test", new byte[0]));
  }

  @Test
  void aShortKeyIsRefused() {
    assertThatThrownBy(() -> SharedKey.of("secret\n".getBytes(UTF_8)))
        .hasMessageContaining("at least 16");
  }

  private static byte[] seal(Sealer sealer) {
    ByteBuffer datagram = sealer.seal(EndpointId.ANYONE, UTF_8.encode(SECRET));
    return Arrays.copyOf(datagram.array(), datagram.limit());
  }
}
