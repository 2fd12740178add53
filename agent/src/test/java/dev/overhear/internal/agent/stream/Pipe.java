package dev.overhear.internal.agent.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.agent.framing.Conversation;
import dev.overhear.internal.agent.framing.MessageSplitter;
import dev.overhear.internal.agent.host.Memory;
import dev.overhear.internal.agent.journal.Entry;
import dev.overhear.internal.agent.journal.Journal;
import dev.overhear.internal.agent.journal.JournalTap;
import dev.overhear.internal.agent.journal.LamportClock;
import dev.overhear.internal.protocol.link.SharedKey;
import dev.overhear.internal.protocol.message.Framing;
import dev.overhear.internal.protocol.message.Traffic;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** A writer and a reader on two nodes whose time stands still, with a fake kernel between them. */
final class Pipe {
  static final byte[] MARKER = Frames.marker(SharedKey.of("0123456789abcdef".getBytes(UTF_8)));

  private static final int BUFFER_BYTES = 200_000;
  private static final byte UNTOUCHED = 0x55;
  private static final ByteBuffer HOST_MEMORY = ByteBuffer.allocateDirect(BUFFER_BYTES + 16);

  /** One node's journal, and what comes out of it. */
  static final class Side implements MessageSplitter.Events {
    final List<Traffic> events = new ArrayList<>();

    private final Journal journal;
    private final JournalTap tap;

    Side(long startClock) {
      journal = new Journal(new LamportClock(startClock, () -> 0), 1 << 19);
      tap = new JournalTap(journal);
    }

    @Override
    public long record(Entry entry, long stamp) {
      long clock = journal.record(entry, stamp);
      tap.drain().stream()
          .filter(Traffic.class::isInstance)
          .map(Traffic.class::cast)
          .forEach(events::add);
      return clock;
    }

    List<Traffic> messages() {
      return events.stream().filter(event -> !event.is(Traffic.LINK)).toList();
    }
  }

  final FakeKernel kernel;
  final Side sender = new Side(1_000_000);
  final Side receiver = new Side(0);
  final StampingWriter writer;
  final StrippingReader reader;
  final ByteArrayOutputStream delivered = new ByteArrayOutputStream();

  private final Random random;

  Pipe(long seed, Framing framing, boolean stamping, boolean expectingMarker) {
    random = new Random(seed);
    kernel = new FakeKernel(random);
    writer = new StampingWriter(kernel, splitter(sender, false, framing), () -> stamping, MARKER);
    reader = new StrippingReader(kernel, splitter(receiver, true, framing), MARKER);
    if (expectingMarker) {
      reader.expectMarker();
    }
  }

  private static MessageSplitter splitter(Side side, boolean receiving, Framing framing) {
    MessageSplitter splitter = new MessageSplitter(side, new Conversation(), receiving, false);
    splitter.follow(framing, BUFFER_BYTES);
    return splitter;
  }

  /** Writes all the bytes and reads them, in pieces and turns of the seed's choosing. */
  void transfer(byte[] bytes) throws IOException {
    for (int written = 0; written < bytes.length; ) {
      written += writeSome(bytes, written);
      kernel.deliverSome();
      if (random.nextInt(4) == 0) {
        reader.available(kernel.available());
      }
      readSome();
    }
    writer.end();
    kernel.closed = true;
    do {
      kernel.deliverSome();
    } while (readSome() != FakeKernel.END);
  }

  int writeSome(byte[] bytes, int from) throws IOException {
    int length = 1 + FakeKernel.someOf(Math.min(bytes.length - from, BUFFER_BYTES) - 1, random);
    HOST_MEMORY.put(0, bytes, from, length);
    describe(writer.buffers(), length);
    long result = writer.write();
    assertThat(result).isNotZero().isBetween((long) FakeKernel.WOULD_BLOCK, (long) length);
    return (int) Math.max(0, result);
  }

  long readSome() throws IOException {
    return read(1 + FakeKernel.someOf(BUFFER_BYTES - 1, random));
  }

  long read(int room) throws IOException {
    byte[] memory = new byte[room + 16];
    Arrays.fill(memory, UNTOUCHED);
    HOST_MEMORY.put(0, memory);
    describe(reader.buffers(), room);
    long result = reader.read();
    int count = (int) Math.max(0, result);
    HOST_MEMORY.get(0, memory);
    delivered.write(memory, 0, count);

    assertThat(result).isNotZero();
    assertThat(IntStream.range(count, memory.length).allMatch(i -> memory[i] == UNTOUCHED))
        .as("the rest of the buffer is untouched")
        .isTrue();
    if (count < room) {
      assertThat(kernel.available()).as("a short read has drained the kernel").isZero();
    }
    return result;
  }

  /** Describes the start of the host's memory as one piece, or as many, some of them empty. */
  private void describe(HostBuffers buffers, int length) {
    int pieces = random.nextBoolean() ? 1 : 1 + random.nextInt(1_500);
    int done = 0;
    for (int piece = 1; piece <= pieces; piece++) {
      int step = piece == pieces ? length - done : FakeKernel.someOf((length - done) / 2, random);
      buffers.add(Memory.addressOf(HOST_MEMORY) + done, step);
      done += step;
    }
  }
}
