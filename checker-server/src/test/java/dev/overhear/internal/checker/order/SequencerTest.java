package dev.overhear.internal.checker.order;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.trace.TraceSink;
import dev.overhear.internal.protocol.message.Addresses;
import dev.overhear.internal.protocol.message.Route;
import dev.overhear.internal.protocol.message.ToChecker;
import dev.overhear.internal.protocol.message.Traffic;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SequencerTest {
  private static final Route ROUTE =
      new Route(
          new InetSocketAddress("127.0.0.1", 50_000), new InetSocketAddress("127.0.0.1", 7000));
  private static final int STAMPED_RECEIVE = Traffic.RECEIVED | Traffic.STAMPED;
  private static final int UDP_PORT = 5000;
  private static final long LATER = 1_000_000;

  private final List<TraceEntry> trace = new ArrayList<>();
  private long floorUs;
  private final Sequencer sequencer =
      new Sequencer(
          Config.DEFAULT,
          new TraceSink() {
            @Override
            public void accept(TraceEntry entry) {
              trace.add(entry);
            }

            @Override
            public void advance(long timeUs) {
              floorUs = timeUs;
            }
          },
          100_000);
  private final Feed a = open("a", 1, true);
  private final Feed b = open("b", 2, false);

  @Test
  void releasesInClockOrderHoweverTheReportsArrive() {
    b.accept(line(STAMPED_RECEIVE, 30, 2, 'x'));
    b.accept(new ToChecker.Progress(LATER, LATER));
    sequencer.release(LATER);

    assertThat(summary()).containsExactly("a started");
    assertThat(floorUs).isEqualTo(1);

    a.accept(line(0, 25, 4, 'y'));
    a.accept(line(0, 20, 2, 'x'));
    promiseAll();

    assertThat(summary())
        .containsExactly(
            "a started",
            "b started",
            "a sent text(text: \"x\") to b",
            "a sent text(text: \"y\") to b",
            "b received text(text: \"x\") from a");
  }

  @Test
  void raisesAnUnstampedReceiveAndItsNodesLaterEventsAboveTheSend() {
    b.accept(line(Traffic.RECEIVED, 10, 2, 'x'));
    b.accept(line(0, 11, 2, 'y'));
    b.accept(new ToChecker.Progress(LATER, LATER));
    a.accept(new ToChecker.Progress(15, 15));
    sequencer.release(LATER);
    a.accept(line(0, 500, 2, 'x'));
    a.accept(line(Traffic.RECEIVED, 501, 2, 'y'));
    promiseAll();

    assertThat(traffic())
        .extracting(TraceEvent::node, TraceEvent::clock, TraceEvent::message)
        .containsExactly(
            tuple("a", 500L, "c1:1"),
            tuple("b", 501L, "c1:1"),
            tuple("b", 502L, "c2:1"),
            tuple("a", 503L, "c2:1"));
  }

  @Test
  void aReceiveWhoseSendWasDroppedIsNotPairedWithTheNext() {
    a.accept(new ToChecker.Lost(5, 1));
    a.accept(line(0, 30, 4, 'y'));
    b.accept(line(STAMPED_RECEIVE, 20, 2, 'x'));
    b.accept(line(STAMPED_RECEIVE, 40, 4, 'y'));
    promiseAll();

    assertThat(summary()).containsSubsequence("a LOST 1", "b received text(text: \"x\") from a");
    assertThat(traffic())
        .extracting(TraceEvent::seq, TraceEvent::message)
        .containsExactly(tuple(2L, null), tuple(3L, "c1:1"), tuple(3L, "c1:1"));
  }

  @Test
  void aStampedReceiveWaitsForTheHoleThatHidesItsSendThoughThatWasRaised() {
    Feed c = sequencer.start("c", "role", "here", 3, 3);
    Route route = new Route(new InetSocketAddress("127.0.0.1", 50_001), ROUTE.listener());
    c.accept(new ToChecker.Opened(1, 3, route, true, 0, false));
    c.accept(line(0, 500, 2, 'x'));
    c.accept(new ToChecker.Progress(LATER, LATER));
    a.accept(new ToChecker.Opened(2, 3, route, false, 0, false));
    a.accept(new Traffic(Traffic.RECEIVED, 2, 10, 10, 2, 2, 2, UTF_8.encode("x\n")));
    a.accept(new ToChecker.Lost(10, 1));
    b.accept(line(STAMPED_RECEIVE, 20, 2, 'y'));
    promiseAll();

    assertThat(summary()).containsSubsequence("a LOST 1", "b received text(text: \"y\") from a");
  }

  @Test
  void aSilentNodeHoldsNothingUpAndWhatItReportsTooLateIsLost() {
    a.setAside();
    b.accept(line(STAMPED_RECEIVE, 30, 2, 'x'));
    b.accept(new ToChecker.Progress(100, 100));
    sequencer.release(100);
    a.accept(line(0, 20, 2, 'x'));
    a.accept(line(0, 200, 4, 'y'));
    promiseAll();

    assertThat(summary())
        .containsExactly(
            "a started",
            "a SILENT 0",
            "b started",
            "b received text(text: \"x\") from a",
            "a LOST 1",
            "a sent text(text: \"y\") to b");
  }

  @Test
  void aSilentNodeThatMissedNothingIsHeardAgain() {
    a.setAside();
    sequencer.release(100);
    promiseAll();

    assertThat(summary()).containsExactly("a started", "a SILENT 0", "b started", "a HEARD 0");
  }

  @Test
  void aPeerThatMayBeASilentNodeIsUnknownRatherThanAnAddress() {
    Route route = new Route(new InetSocketAddress("127.0.0.1", 50_001), ROUTE.listener());
    a.setAside();
    b.accept(new ToChecker.Opened(1, 10, route, false, 0, false));
    b.accept(line(Traffic.RECEIVED, 30, 2, 'x'));
    b.accept(new ToChecker.Progress(LATER, LATER));
    sequencer.release(LATER);

    assertThat(trace)
        .last()
        .hasFieldOrPropertyWithValue("peer", null)
        .hasFieldOrPropertyWithValue(
            "undecoded", "its peer, at 127.0.0.1:50001, may be a node whose reports are missing");
  }

  @Test
  void aDeathEndsATailThatStartsAtTheLastHeartbeat() {
    a.accept(new ToChecker.Progress(50, 50));
    a.died(900, 900);
    promiseAll();

    assertThat(summary()).endsWith("a TAIL 0", "a stopped(clean: false)");
    assertThat(trace).extracting(TraceEntry::time).endsWith(50L, 900L);
  }

  @Test
  void theNodeThatHoldsUpTooMuchIsSetAside() {
    for (int i = 1; i <= 1_000; i++) {
      b.accept(line(0, 10 + i, 2 * i, 'x'));
    }
    b.accept(new ToChecker.Progress(LATER, LATER));
    sequencer.release(LATER);
    sequencer.release(LATER);

    assertThat(summary()).contains("a SILENT 0");
    assertThat(traffic()).hasSize(1_000);
  }

  @Test
  void theTraceEndsWhereItIsCompleteForAllThatStillRun() {
    a.accept(line(0, 20, 2, 'x'));
    a.accept(line(0, 90, 4, 'y'));
    a.accept(new ToChecker.Progress(100, 100));
    b.accept(new ToChecker.Progress(50, 50));

    assertThat(sequencer.finish(LATER)).containsExactly("a", "b");
    assertThat(summary()).endsWith("a sent text(text: \"x\") to b", "a END 0", "b END 0");
  }

  @Test
  void aLoopbackRouteOfAnotherMachineIsAnotherConnection() {
    Feed c = sequencer.start("c", "role", "elsewhere", 3, 3);
    Route route = new Route(new InetSocketAddress("127.0.0.1", 50_001), ROUTE.listener());
    c.accept(new ToChecker.Opened(2, 3, route, false, 0, false));
    c.accept(new ToChecker.Goodbye(4, 4, true));
    a.accept(new ToChecker.Opened(1, 3, route, true, 0, false));
    a.accept(line(0, 20, 2, 'x'));
    promiseAll();

    assertThat(traffic()).extracting(TraceEvent::peer).containsExactly("127.0.0.1:7000");
  }

  @Test
  void anAcceptIsNotLeftWithADeadDialOfTheSameAddresses() {
    Route route = new Route(new InetSocketAddress("127.0.0.1", 50_001), ROUTE.listener());
    Feed gone = sequencer.start("gone", "role", "here", 3, 3);
    gone.accept(new ToChecker.Opened(1, 3, route, true, 0, false));
    gone.accept(new ToChecker.Closed(1, 4));
    gone.accept(new ToChecker.Goodbye(5, 5, true));
    b.accept(new ToChecker.Opened(1, 500_000, route, false, 0, false));
    a.accept(new ToChecker.Opened(1, 500_010, route, true, 0, false));
    a.accept(line(0, 500_020, 2, 'x'));
    b.accept(line(STAMPED_RECEIVE, 500_030, 2, 'x'));
    promiseAll();

    assertThat(summary())
        .endsWith("a sent text(text: \"x\") to b", "b received text(text: \"x\") from a");
  }

  @Test
  void equalDatagramsWithEqualStampsKeepTheirSenders() {
    Feed c = sequencer.start("c", "role", "here", 3, 3);
    bind(a, "10.0.0.1");
    bind(b, "10.0.0.2");
    bind(c, "10.0.0.3");
    a.accept(datagram(Traffic.STAMPED, 20, 0, "10.0.0.3"));
    b.accept(datagram(Traffic.STAMPED, 20, 0, "10.0.0.3"));
    c.accept(datagram(STAMPED_RECEIVE, 30, 20, "10.0.0.2"));
    c.accept(datagram(STAMPED_RECEIVE, 31, 20, "10.0.0.1"));
    c.accept(new ToChecker.Progress(LATER, LATER));
    promiseAll();

    assertThat(traffic()).extracting(TraceEvent::peer).containsExactly("c", "c", "b", "a");
  }

  @Test
  void anUnstampedDatagramIsPairedWithTheCopyThatWasSentToItsReceiver() {
    bind(a, "10.0.0.1");
    bind(b, "10.0.0.2");
    a.accept(datagram(0, 20, 0, "10.0.0.9"));
    a.accept(datagram(0, 21, 0, "10.0.0.2"));
    b.accept(datagram(Traffic.RECEIVED, 30, 0, "10.0.0.1"));
    promiseAll();

    assertThat(traffic()).extracting(TraceEvent::message).containsExactly("c3:1", "c3:2", "c3:2");
  }

  @ParameterizedTest(name = "at {0}")
  @ValueSource(longs = {28, 50})
  void aPortThatAnotherNodeTakesOverLeavesEarlierDatagramsWithTheirOwn(long takenUs) {
    Feed c = sequencer.start("c", "role", "here", 3, 3);
    bind(a, "10.0.0.1");
    bind(b, "10.0.0.2");
    b.accept(datagram(0, 15, 0, "10.0.0.1"));
    a.accept(datagram(0, 20, 0, "10.0.0.2"));
    a.accept(new ToChecker.Closed(2, 25));
    bind(c, "10.0.0.1", takenUs);
    b.accept(datagram(Traffic.RECEIVED, 30, 0, "10.0.0.1"));
    c.accept(new ToChecker.Progress(LATER, LATER));
    promiseAll();

    assertThat(traffic()).extracting(TraceEvent::peer).containsExactly("a", "b", "a");
    assertThat(traffic().get(2).message()).isEqualTo(traffic().get(1).message());
  }

  @Test
  void aNewOwnersDatagramWhoseSendWasLostIsNotTakenForTheOldOwnersEqualOne() {
    Feed c = sequencer.start("c", "role", "here", 3, 3);
    bind(a, "10.0.0.1");
    bind(b, "10.0.0.2");
    a.accept(datagram(0, 20, 0, "10.0.0.2"));
    a.accept(new ToChecker.Closed(2, 25));
    b.accept(datagram(Traffic.RECEIVED, 30, 0, "10.0.0.1"));
    bind(c, "10.0.0.1", 40);
    c.accept(new ToChecker.Lost(45, 1));
    b.accept(datagram(Traffic.RECEIVED, 50, 0, "10.0.0.1"));
    c.accept(new ToChecker.Progress(LATER, LATER));
    promiseAll();

    assertThat(traffic()).extracting(TraceEvent::peer).containsExactly("b", "a", "c");
  }

  @Test
  void aDatagramNamesANodeThatBindsItsPortWhileItIsOnItsWay() {
    bind(a, "10.0.0.1");
    a.accept(datagram(0, 20, 0, "10.0.0.2"));
    a.accept(new ToChecker.Progress(LATER, LATER));
    b.accept(new ToChecker.Progress(25, 25));
    sequencer.release(LATER);
    bind(b, "10.0.0.2", 30);
    promiseAll();

    assertThat(traffic()).extracting(TraceEvent::peer).containsExactly("b");
  }

  private static void bind(Feed feed, String host) {
    bind(feed, host, 10);
  }

  private static void bind(Feed feed, String host, long timeUs) {
    feed.accept(new ToChecker.Bound(2, timeUs, new InetSocketAddress(host, UDP_PORT), List.of()));
  }

  private static Traffic datagram(int flags, long clock, long stamp, String peerHost) {
    byte[] content = new byte[Addresses.MAPPED_BYTES + 1];
    Addresses.map(new InetSocketAddress(peerHost, 0).getAddress().getAddress(), 4, content);
    return new Traffic(
        flags | Traffic.DATAGRAM, 2, clock, clock, stamp, UDP_PORT, 1, ByteBuffer.wrap(content));
  }

  private Feed open(String node, long clock, boolean dialed) {
    Feed feed = sequencer.start(node, "role", "here", clock, clock);
    feed.accept(new ToChecker.Opened(1, clock, ROUTE, dialed, 0, false));
    return feed;
  }

  private void promiseAll() {
    a.accept(new ToChecker.Progress(LATER, LATER));
    b.accept(new ToChecker.Progress(LATER, LATER));
    sequencer.release(LATER);
  }

  private static Traffic line(int flags, long clock, long end, char text) {
    return new Traffic(flags, 1, clock, clock, end, 2, 2, UTF_8.encode(text + "\n"));
  }

  private List<TraceEvent> traffic() {
    return trace.stream()
        .filter(TraceEvent.class::isInstance)
        .map(TraceEvent.class::cast)
        .filter(event -> event.peer() != null)
        .toList();
  }

  private List<String> summary() {
    return trace.stream()
        .map(
            entry ->
                entry instanceof Mark mark
                    ? mark.node() + " " + mark.cause() + " " + mark.count()
                    : Words.event((TraceEvent) entry))
        .toList();
  }
}
