package dev.overhear.internal.benchmark.workload;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.store.Recorder;
import dev.overhear.internal.checker.store.Retention;
import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.property.Event;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes synthetic runs as recordings, with an event every 10 µs. */
public final class Recordings implements AutoCloseable {
  private static final long STEP_US = 10;

  private final Recorder recorder;
  private final Map<String, long[]> seqs = new LinkedHashMap<>();
  private long clock;

  private Recordings(Path file) {
    recorder = Recorder.create(file, Retention.ALL, false, notice -> {});
  }

  /** Also writes the same as CSV: milliseconds, kind, round, pollee, value. */
  public static void polling(Polling run, int pollees, Path file, Writer csv) {
    try (Recordings out = new Recordings(file)) {
      List<String> names = IntStream.range(0, pollees).mapToObj(i -> "r" + i).toList();
      out.start("p", "poller");
      names.forEach(name -> out.start(name, "pollee"));
      PrintWriter table = new PrintWriter(csv);
      run.play(
          (step, round, pollee, value) -> {
            String other = names.get(pollee);
            out.add(
                step.isAtPoller() ? "p" : other,
                step.isSend() ? Event.Kind.SENT : Event.Kind.RECEIVED,
                step.isAtPoller() ? other : "p",
                step.type,
                new Fields.Builder().put("id", (long) round).put("value", (long) value).build(),
                step.type.charAt(0) + "" + round + "." + pollee);
            table.print(
                out.clock * STEP_US / 1_000
                    + ","
                    + step.name().toLowerCase(Locale.ROOT)
                    + ","
                    + round
                    + ","
                    + pollee
                    + ","
                    + value
                    + "\n");
            return out.clock * STEP_US;
          });
    }
  }

  /**
   * A client asks two proposers over and over, and they go through ballots. Half way, one decides
   * another value, once.
   */
  public static void paxos(int ballots, Path file) {
    try (Recordings out = new Recordings(file)) {
      List<String> acceptors = List.of("a1", "a2", "a3");
      Stream.concat(Stream.of("client", "p1", "p2"), acceptors.stream())
          .forEach(name -> out.start(name, name.substring(0, 1)));
      for (long ballot = 1; ballot <= ballots; ballot++) {
        String proposer = ballot % 2 == 0 ? "p1" : "p2";
        Fields fields =
            new Fields.Builder()
                .put("ballot", ballot)
                .put("value", ballot == ballots / 2 ? "blue" : "red")
                .build();
        out.message("client", proposer, "propose", fields);
        for (List<String> phase :
            List.of(List.of("prepare", "promise"), List.of("accept", "accepted"))) {
          acceptors.forEach(acceptor -> out.message(proposer, acceptor, phase.get(0), fields));
          acceptors.forEach(acceptor -> out.message(acceptor, proposer, phase.get(1), fields));
        }
        out.message(proposer, "client", "decide", fields);
      }
    }
  }

  /**
   * A leader proposes, gets acks and commits. Half way, one commit has the leader's own ack alone.
   */
  public static void zooKeeper(int writes, Path file) {
    try (Recordings out = new Recordings(file)) {
      List<String> followers = List.of("zk1", "zk2");
      List.of("zk1", "zk2", "zk3").forEach(name -> out.start(name, "server"));
      long epoch = 1L << Integer.SIZE;
      followers.forEach(
          follower ->
              List.of(13L, 10L)
                  .forEach(type -> out.message("zk3", follower, "packet", packet(type, epoch))));
      for (long write = 1; write <= writes; write++) {
        long zxid = epoch + write;
        followers.forEach(follower -> out.message("zk3", follower, "packet", packet(2, zxid)));
        followers.forEach(follower -> out.message(follower, "zk3", "packet", packet(3, zxid)));
        for (long server = write == writes / 2 ? 3 : 1; server <= 3; server++) {
          out.add(
              "zk3",
              Event.Kind.DID,
              null,
              "ack",
              new Fields.Builder().put("server", server).put("zxid", zxid).build(),
              null);
        }
        followers.forEach(follower -> out.message("zk3", follower, "packet", packet(4, zxid)));
      }
    }
  }

  @Override
  public void close() {
    seqs.forEach(
        (node, seq) ->
            recorder.accept(
                TraceEvent.stopped(node, null, ++seq[0], ++clock, clock * STEP_US, true)));
    recorder.advance(clock * STEP_US);
    recorder.close();
  }

  private static Fields packet(long type, long zxid) {
    return new Fields.Builder().put("type", type).put("zxid", zxid).build();
  }

  private void start(String node, String role) {
    seqs.put(node, new long[] {1});
    recorder.accept(TraceEvent.started(node, role, ++clock, clock * STEP_US));
  }

  private void message(String from, String to, String type, Fields fields) {
    String id = "m" + clock;
    add(from, Event.Kind.SENT, to, type, fields, id);
    add(to, Event.Kind.RECEIVED, from, type, fields, id);
  }

  private void add(
      String node,
      Event.Kind kind,
      @Nullable String peer,
      String type,
      Fields fields,
      @Nullable String message) {
    recorder.advance(++clock * STEP_US);
    recorder.accept(
        new TraceEvent(
            node,
            null,
            ++requireNonNull(seqs.get(node))[0],
            clock,
            clock * STEP_US,
            kind,
            peer,
            null,
            type,
            fields,
            message,
            null,
            null));
  }
}
