package dev.overhear.internal.checker.order;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.protocol.message.Route;
import dev.overhear.internal.protocol.message.ToChecker;
import dev.overhear.internal.protocol.message.Traffic;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Reports that wait in a backlog, and come out in slices, must give the trace that they give at
 * once.
 */
class BacklogTest {
  private static final int AGENTS = 3;
  private static final InetAddress HOST = InetAddress.getLoopbackAddress();

  @Timeout(value = 2, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void theTraceIsThatOfFeedingEachReportAtOnce(int seed) {
    Random random = new Random(seed);
    List<TraceEntry> expected = new ArrayList<>();
    List<TraceEntry> sliced = new ArrayList<>();
    Sequencer direct = new Sequencer(Config.DEFAULT, expected::add, Long.MAX_VALUE);
    Intake intake = new Intake(new Sequencer(Config.DEFAULT, sliced::add, Long.MAX_VALUE));
    IntakeWriter steps = new IntakeWriter();
    List<Feed> feeds = new ArrayList<>();
    for (int agent = 0; agent < AGENTS; agent++) {
      feeds.add(direct.start("n" + agent, "r", "", agent, 0));
      steps.join(
          agent,
          new ToChecker.Hello("", true, "r", 1, "", false, "", false, 0, 0),
          "n" + agent,
          agent,
          0);
    }

    List<Deque<ToChecker>> unsent = reports(random);
    for (int i = 0; i < 2 * AGENTS; i++) {
      ToChecker opened = unsent.get(i / 2).remove();
      steps.report(i / 2, opened.encode());
      feeds.get(i / 2).accept(opened);
    }
    while (unsent.stream().anyMatch(reports -> !reports.isEmpty())) {
      int agent = random.nextInt(AGENTS);
      for (int left = random.nextInt(3_000); left > 0 && !unsent.get(agent).isEmpty(); left--) {
        ToChecker report = unsent.get(agent).remove();
        steps.report(agent, report.encode());
        feeds.get(agent).accept(report);
      }
      direct.release(Integer.MAX_VALUE);
      steps.release(Integer.MAX_VALUE);
      intake.apply(steps.take());

      assertThat(sliced.size()).as("nothing is held back for longer").isEqualTo(expected.size());
      assertThat(intake.sequencer().pendingBytes()).isGreaterThanOrEqualTo(direct.pendingBytes());
    }

    assertThat(sliced.size()).isGreaterThan(40_000);
    IntStream.range(0, sliced.size())
        .forEach(i -> assertThat(sliced.get(i)).isEqualTo(expected.get(i)));
    assertThat(intake.sequencer().pendingBytes()).isZero();
  }

  /**
   * Each agent writes to the next. Some reports change places, as those of two threads may. Once,
   * the clock jumps.
   */
  private static List<Deque<ToChecker>> reports(Random random) {
    List<List<ToChecker>> all =
        Stream.<List<ToChecker>>generate(ArrayList::new).limit(AGENTS).toList();
    for (int agent = 0; agent < AGENTS; agent++) {
      Route route =
          new Route(new InetSocketAddress(HOST, 100 + agent), new InetSocketAddress(HOST, 7));
      all.get(agent).add(0, new ToChecker.Opened(1, 0, route, true, 0, false));
      all.get((agent + 1) % AGENTS).add(0, new ToChecker.Opened(2, 0, route, false, 0, false));
    }
    long[] positions = new long[AGENTS];
    long clock = 10;
    for (int id = 10_000; id < 30_000; id++) {
      int from = random.nextInt(AGENTS);
      byte[] line = ("{\"type\":\"m\",\"id\":" + id + "}\n").getBytes(UTF_8);
      positions[from] += line.length;
      for (int side = 0; side < 2; side++) {
        clock += id == 20_000 ? 1L << 59 : 1 + random.nextInt(id % 5_000 == 0 ? 100_000 : 3);
        List<ToChecker> own = all.get((from + side) % AGENTS);
        boolean overtakes =
            random.nextInt(10) == 0
                && own.get(own.size() - 1) instanceof Traffic last
                && last.socket() != 1 + side;
        own.add(
            own.size() - (overtakes ? 1 : 0),
            new Traffic(
                Traffic.STAMPED | side * Traffic.RECEIVED,
                1 + side,
                clock,
                id,
                positions[from],
                line.length,
                line.length,
                ByteBuffer.wrap(line)));
        if (random.nextInt(1_000) == 0) {
          own.add(new ToChecker.Progress(clock, id));
        }
      }
    }
    for (List<ToChecker> own : all) {
      own.add(new ToChecker.Goodbye(++clock, 30_000, true));
    }
    return all.stream().<Deque<ToChecker>>map(ArrayDeque::new).toList();
  }
}
