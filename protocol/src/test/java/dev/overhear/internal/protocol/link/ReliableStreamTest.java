package dev.overhear.internal.protocol.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ReliableStreamTest {
  private static final long STEP_US = 1_000;

  /** One direction of a network that loses, doubles and reorders. */
  private static final class FakeNetwork {
    private record InFlight(long arrivalUs, byte[] body) {}

    private final PriorityQueue<InFlight> inFlight =
        new PriorityQueue<>(Comparator.comparingLong(InFlight::arrivalUs));
    private final Random random;
    private final int lossPercent;
    int sent;

    FakeNetwork(Random random, int lossPercent) {
      this.random = random;
      this.lossPercent = lossPercent;
    }

    void carry(ReliableStream from, ReliableStream to, long nowUs, boolean accepting) {
      for (ByteBuffer next = from.poll(nowUs); next != null; next = from.poll(nowUs)) {
        byte[] body = bytesOf(next);
        sent++;
        for (int copies = random.nextInt(10) == 0 ? 2 : 1; copies > 0; copies--) {
          if (random.nextInt(100) >= lossPercent) {
            inFlight.add(new InFlight(nowUs + random.nextInt(8_000), body));
          }
        }
      }
      while (!inFlight.isEmpty() && inFlight.peek().arrivalUs() <= nowUs) {
        to.receive(ByteBuffer.wrap(inFlight.poll().body()), nowUs, accepting);
      }
    }
  }

  @Property(tries = 200, seed = "1")
  void deliversEveryMessageOnceAndInOrderBothWays(
      @ForAll long seed, @ForAll @IntRange(max = 50) int lossPercent) {
    Random random = new Random(seed);
    List<ReliableStream> ends = List.of(new ReliableStream(false), new ReliableStream(false));
    List<FakeNetwork> networks =
        List.of(new FakeNetwork(random, lossPercent), new FakeNetwork(random, lossPercent));
    List<List<ByteBuffer>> sent = List.of(new ArrayList<>(), new ArrayList<>());
    List<List<ByteBuffer>> received = List.of(new ArrayList<>(), new ArrayList<>());

    long nowUs = 0;
    for (int step = 0; step < 300 || !ends.stream().allMatch(ReliableStream::isFlushed); step++) {
      assertThat(step).as("steps until all is acknowledged").isLessThan(500_000);
      nowUs += STEP_US;
      for (int side = 0; side < 2; side++) {
        if (step < 300 && ends.get(side).hasRoom() && random.nextBoolean()) {
          byte[] message =
              new byte[random.nextInt(20) == 0 ? random.nextInt(20_000) : random.nextInt(200)];
          random.nextBytes(message);
          sent.get(side).add(ByteBuffer.wrap(message));
          ends.get(side).send(ByteBuffer.wrap(message));
        }
        ReliableStream other = ends.get(1 - side);
        networks.get(side).carry(ends.get(side), other, nowUs, random.nextInt(10) > 0);
        for (ByteBuffer next = other.nextMessage(); next != null; next = other.nextMessage()) {
          received.get(side).add(ByteBuffer.wrap(bytesOf(next)));
        }
      }
    }

    assertThat(received).isEqualTo(sent);
  }

  @Test
  void packsSmallMessagesIntoOneDatagram() {
    ReliableStream stream = new ReliableStream(false);
    for (int i = 0; i < 20; i++) {
      stream.send(ByteBuffer.allocate(40));
    }

    assertThat(stream.poll(0)).isNotNull();
    assertThat(stream.poll(0)).isNull();
  }

  @Test
  void sendsLittleToAPeerThatNeverAnswers() {
    ReliableStream stream = new ReliableStream(false);
    FakeNetwork blackHole = new FakeNetwork(new Random(1), 100);
    while (stream.hasRoom()) {
      stream.send(ByteBuffer.allocate(1_000));
    }

    for (long nowUs = 0; nowUs < 10_000_000; nowUs += STEP_US) {
      blackHole.carry(stream, new ReliableStream(false), nowUs, true);
    }

    assertThat(stream.isFlushed()).isFalse();
    assertThat(blackHole.sent).isBetween(100, 800);
  }

  @Property(tries = 50, seed = "2")
  void learnsThePeersTimeToWithinTheShortestRoundTrip(
      @ForAll long seed, @ForAll @IntRange(min = -100, max = 100) int skewSeconds) {
    ReliableStream agent = new ReliableStream(false);
    ReliableStream checker = new ReliableStream(false);
    Random random = new Random(seed);
    long skewUs = skewSeconds * 1_000_000L;

    for (long nowUs = 0; nowUs < 2_000_000; nowUs += 20_000) {
      agent.ping();
      long arrivalUs = nowUs + random.nextInt(5_000);
      checker.receive(agent.poll(nowUs), arrivalUs + skewUs, true);
      agent.receive(
          checker.poll(arrivalUs + skewUs + 100), arrivalUs + 100 + random.nextInt(5_000), true);
    }

    long toleranceUs = skewSeconds == 0 ? 0 : agent.roundTrips().shortestUs() + 1;
    assertThat(agent.roundTrips().skewUs()).isBetween(skewUs - toleranceUs, skewUs + toleranceUs);
  }

  private static byte[] bytesOf(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(bytes);
    return bytes;
  }
}
