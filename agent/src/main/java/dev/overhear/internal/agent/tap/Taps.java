package dev.overhear.internal.agent.tap;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.overhear.internal.agent.host.Log;
import dev.overhear.internal.agent.journal.Entry;
import dev.overhear.internal.agent.node.Membership;
import dev.overhear.internal.agent.node.Node;
import dev.overhear.internal.agent.node.ThreadSockets;
import dev.overhear.internal.protocol.message.Tap;
import dev.overhear.internal.protocol.message.Traffic;
import java.lang.instrument.Instrumentation;
import java.overhear.TapHooks;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** Weaves each checker's taps, and turns the calls that they catch into events. */
public final class Taps implements TapHooks.Handler {
  private record Site(
      Node node, Membership membership, int index, Tap tap, List<ValuePath> paths) {}

  private final Instrumentation instrumentation;
  private final TapWeaver weaver = new TapWeaver();
  private final List<Site> sites = new CopyOnWriteArrayList<>();

  public Taps(Instrumentation instrumentation) {
    this.instrumentation = instrumentation;
  }

  /** Replaces the taps of any earlier checker. It is called on the reporter's thread. */
  public void follow(Node node, Membership membership) {
    TapHooks.install(this);
    List<TapWeaver.Wanted> wanted = new ArrayList<>();
    for (Tap tap : membership.config().taps()) {
      wanted.add(new TapWeaver.Wanted(sites.size(), wanted.size(), tap));
      sites.add(
          new Site(
              node,
              membership,
              wanted.size() - 1,
              tap,
              tap.paths().stream().map(ValuePath::new).toList()));
    }
    weaver.weave(instrumentation, wanted, node.journal()::append);
  }

  @Override
  public void called(int number, @Nullable Object[] call, @Nullable Object result) {
    Site site = sites.get(number);
    if (site.node().membership() != site.membership()) {
      return;
    }
    try {
      record(site, call, result);
    } catch (StackOverflowError | OutOfMemoryError e) {
      // The host would have got further without the agent, so it is left to try.
      site.node().journal().drop(0);
    } catch (RuntimeException | LinkageError e) {
      site.node().journal().drop(0);
      Log.bug(e);
    }
  }

  private static void record(Site site, @Nullable Object[] call, @Nullable Object result) {
    Entry entry = new Entry();
    entry.flags = Traffic.TAPPED;
    entry.span = site.index();
    try {
      entry.kept =
          new Snapshot(site.membership().config().contentLimit()).of(site.paths(), call, result);
    } catch (Snapshot.Failure e) {
      entry.flags |= Traffic.UNFRAMED;
      entry.kept = String.valueOf(e.getMessage()).getBytes(UTF_8);
    }
    entry.keptLength = entry.kept.length;
    entry.size = entry.kept.length;
    Tap.Carrier carrier = site.tap().carrier();
    if (carrier != Tap.Carrier.NONE) {
      ThreadSockets sockets = site.node().threadSockets();
      entry.socket = carrier == Tap.Carrier.LAST_READ ? sockets.lastRead() : sockets.lastWritten();
      entry.end = carrier == Tap.Carrier.NEXT_WRITTEN ? sockets.awaitWrite() : 0;
    }
    site.node().journal().record(entry, 0);
  }
}
