package dev.overhear.internal.agent.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.overhear.internal.protocol.message.Framing;
import dev.overhear.internal.protocol.message.Traffic;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ShimTest {
  private static final Framing LINES = Framing.Plain.LINES;

  @Property(tries = 300, seed = "1")
  void bothEndsSeeTheSameMessagesAndEachReceiveIsAboveItsSend(@ForAll long seed)
      throws IOException {
    Random random = new Random(seed);
    Framing framing =
        List.of(
                LINES,
                Framing.Plain.GUESSED,
                Framing.Plain.CHUNKS,
                new Framing.LengthPrefixed(0, 4, random.nextBoolean(), 0, 0))
            .get(random.nextInt(4));
    List<ByteBuffer> messages = messages(random, framing);
    Pipe pipe = new Pipe(seed, framing, true, true);

    pipe.transfer(joined(messages));

    assertThat(pipe.delivered.toByteArray()).isEqualTo(joined(messages));
    for (Pipe.Side side : List.of(pipe.sender, pipe.receiver)) {
      List<ByteBuffer> seen = side.messages().stream().map(Traffic::content).toList();
      assertThat(joined(seen)).isEqualTo(joined(messages));
      assertThat(framing == Framing.Plain.CHUNKS || seen.equals(messages)).isTrue();
      assertThat(side.events.stream().map(Traffic::clock)).isSorted().doesNotHaveDuplicates();
    }
    for (Traffic receive : pipe.receiver.events) {
      Traffic send =
          pipe.sender.events.stream()
              .filter(event -> event.end() >= receive.end())
              .findFirst()
              .orElseThrow();
      assertThat(receive.clock()).isGreaterThan(send.clock());
      assertThat(receive.is(Traffic.STAMPED)).isTrue();
    }
  }

  @Property(tries = 30, seed = "8")
  void largeFramesGoStraightToTheHostAmongSmallOnesAndUrgentData(@ForAll long seed)
      throws IOException {
    Random random = new Random(seed);
    Pipe pipe = new Pipe(seed, Framing.Plain.CHUNKS, true, true);
    pipe.kernel.urgentInline = true;
    ByteArrayOutputStream expected = new ByteArrayOutputStream();
    while (pipe.kernel.vectorsRead < 5 && expected.size() < 5_000_000) {
      byte[] bytes = new byte[1 + random.nextInt(random.nextBoolean() ? 150_000 : 20)];
      random.nextBytes(bytes);
      for (int written = 0; written < bytes.length; ) {
        written += pipe.writeSome(bytes, written);
      }
      expected.write(bytes);
      if (random.nextInt(3) == 0 && pipe.writer.writeUrgent(bytes[0]) > 0) {
        expected.write(bytes[0]);
      }
      for (int reads = random.nextInt(8); reads > 0; reads--) {
        pipe.kernel.deliverSome();
        pipe.readSome();
      }
    }

    pipe.transfer(new byte[0]);

    assertThat(pipe.kernel.vectorsRead).isGreaterThanOrEqualTo(5);
    assertThat(pipe.delivered.toByteArray()).isEqualTo(expected.toByteArray());
  }

  @Property(tries = 100, seed = "6")
  void bothEndsOfAnUnstampedStreamSeeTheSameMessages(@ForAll long seed) throws IOException {
    List<ByteBuffer> messages = messages(new Random(seed), LINES);
    Pipe pipe = new Pipe(seed, LINES, false, false);

    pipe.transfer(joined(messages));

    assertThat(pipe.kernel.wire.toByteArray()).isEqualTo(joined(messages));
    assertThat(pipe.delivered.toByteArray()).isEqualTo(joined(messages));
    for (Pipe.Side side : List.of(pipe.sender, pipe.receiver)) {
      assertThat(side.messages().stream().map(Traffic::content).toList()).isEqualTo(messages);
    }
  }

  @Property(tries = 200, seed = "2")
  void anUnstampedStreamIsUnchangedEvenWhereItImitatesTheMarker(
      @ForAll long seed, @ForAll boolean expectingMarker) throws IOException {
    Random random = new Random(seed);
    int imitated = random.nextInt(Pipe.MARKER.length + (expectingMarker ? 0 : 1));
    byte[] bytes = Arrays.copyOf(Pipe.MARKER, imitated + random.nextInt(3) * 40);
    Arrays.fill(bytes, imitated, bytes.length, (byte) ~Pipe.MARKER[imitated % Pipe.MARKER.length]);
    Pipe pipe = new Pipe(seed, LINES, false, expectingMarker);

    pipe.transfer(bytes);

    assertThat(pipe.kernel.wire.toByteArray()).isEqualTo(bytes);
    assertThat(pipe.delivered.toByteArray()).isEqualTo(bytes);
  }

  @Property(tries = 200, seed = "3")
  void availableIsExactAndLeavesTheSocketReadable(@ForAll long seed) throws IOException {
    byte[] bytes = joined(messages(new Random(seed), LINES));
    Pipe pipe = new Pipe(seed, LINES, true, true);
    for (int written = 0; written < bytes.length; ) {
      written += pipe.writeSome(bytes, written);
      pipe.kernel.deliverSome();
      if (written % 3 == 0) {
        int available = pipe.reader.available(pipe.kernel.available());

        assertThat(available == 0 || pipe.kernel.available() > 0).isTrue();
        assertThat(Math.max(0, pipe.read(Math.min(available + 1, 200_000))))
            .isEqualTo(Math.min(available, 200_000));
      }
    }
  }

  @Property(tries = 200, seed = "5")
  void urgentDataArrivesInlineOrNotAtAllAndHarmsNothing(@ForAll long seed, @ForAll boolean inline)
      throws IOException {
    Random random = new Random(seed);
    Pipe pipe = new Pipe(seed, LINES, true, true);
    pipe.kernel.urgentInline = inline;
    byte[] bytes = "a line\n".repeat(20).getBytes(UTF_8);
    ByteArrayOutputStream expected = new ByteArrayOutputStream();
    for (int written = 0; written < bytes.length; ) {
      byte urgent = (byte) (0xf4 + random.nextInt(5));
      if (random.nextBoolean() && pipe.writer.writeUrgent(urgent) > 0 && inline) {
        expected.write(urgent);
      }
      int count = pipe.writeSome(bytes, written);
      expected.write(bytes, written, count);
      written += count;
    }

    pipe.transfer(new byte[0]);

    assertThat(pipe.delivered.toByteArray()).isEqualTo(expected.toByteArray());
  }

  @Test
  void availableCountsALoneFirstByteWhereAMarkerCouldHaveCome() throws IOException {
    Pipe pipe = new Pipe(1, LINES, false, true);
    while (pipe.writeSome(new byte[] {'x'}, 0) == 0) {
      assertThat(pipe.kernel.wire.size()).isZero();
    }
    pipe.kernel.deliverAll();

    assertThat(pipe.reader.available(1)).isOne();
    assertThat(pipe.read(10)).isOne();
  }

  @Property(tries = 50, seed = "7")
  void aLastLineWithNoLineFeedIsAMessageAtBothEnds(@ForAll long seed, @ForAll boolean stamped)
      throws IOException {
    Pipe pipe = new Pipe(seed, LINES, stamped, stamped);

    pipe.transfer("one\ntwo".getBytes(UTF_8));

    for (Pipe.Side side : List.of(pipe.sender, pipe.receiver)) {
      assertThat(side.messages())
          .extracting(Traffic::content, Traffic::end)
          .containsExactly(tuple(UTF_8.encode("one\n"), 4L), tuple(UTF_8.encode("two"), 8L));
    }
  }

  @Property(tries = 100, seed = "4")
  void aHostThatDropsWhatItOfferedIsReportedAndItsBytesArriveAsWritten(
      @ForAll long seed, @ForAll boolean stamped) throws IOException {
    Pipe pipe = new Pipe(seed, LINES, stamped, stamped);
    ByteArrayOutputStream taken = new ByteArrayOutputStream();
    for (int line = 0; line < 400; line++) {
      byte[] bytes = ("" + (char) ('a' + line % 26)).repeat(9).concat("\n").getBytes(UTF_8);
      taken.write(bytes, 0, pipe.writeSome(bytes, 0));
    }

    pipe.transfer(new byte[0]);

    assertThat(pipe.delivered.toByteArray()).isEqualTo(taken.toByteArray());
    assertThat(pipe.sender.events).anyMatch(event -> event.is(Traffic.UNFRAMED));
  }

  @Test
  void aLengthThatCannotBeOneEndsTheFramingAndHarmsNoByte() throws IOException {
    byte[] bytes = "\0\0\0\2okGET / HTTP/1.1\r\n".getBytes(UTF_8);
    Pipe pipe = new Pipe(1, new Framing.LengthPrefixed(0, 4, true, 0, 0), true, true);

    pipe.transfer(bytes);

    assertThat(pipe.delivered.toByteArray()).isEqualTo(bytes);
    List<Traffic> messages = pipe.receiver.messages();
    assertThat(messages.get(0).is(Traffic.UNFRAMED)).isFalse();
    assertThat(messages.subList(1, messages.size()))
        .isNotEmpty()
        .allMatch(message -> message.is(Traffic.UNFRAMED));
  }

  @Test
  void withNoFramingNoContentLeavesTheJvm() throws IOException {
    Pipe pipe = new Pipe(1, null, true, true);

    pipe.transfer("secret\n".repeat(50).getBytes(UTF_8));

    for (Pipe.Side side : List.of(pipe.sender, pipe.receiver)) {
      assertThat(side.events)
          .isNotEmpty()
          .allMatch(event -> event.is(Traffic.LINK) && !event.content().hasRemaining());
    }
  }

  private static List<ByteBuffer> messages(Random random, Framing framing) {
    List<ByteBuffer> messages = new ArrayList<>();
    for (int count = 1 + random.nextInt(40); count > 0; count--) {
      int length = random.nextInt(60) == 0 ? random.nextInt(150_000) : random.nextInt(30);
      ByteBuffer message = ByteBuffer.allocate(length + 4);
      if (framing instanceof Framing.LengthPrefixed prefix) {
        message.order(prefix.bigEndian() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        random.nextBytes(message.array());
        message.putInt(0, length);
      } else {
        Arrays.fill(message.array(), (byte) ('a' + count % 26));
        message.put(length + 3, (byte) '\n');
      }
      messages.add(message);
    }
    return messages;
  }

  private static byte[] joined(List<ByteBuffer> messages) {
    ByteBuffer all = ByteBuffer.allocate(messages.stream().mapToInt(ByteBuffer::remaining).sum());
    messages.forEach(message -> all.put(message.duplicate()));
    return all.array();
  }
}
