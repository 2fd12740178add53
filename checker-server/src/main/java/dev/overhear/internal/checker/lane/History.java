package dev.overhear.internal.checker.lane;

import dev.overhear.internal.checker.engine.form.Forms;
import dev.overhear.internal.checker.engine.form.Resolver;
import dev.overhear.internal.checker.engine.form.Triggered;
import dev.overhear.internal.checker.engine.world.View;
import dev.overhear.internal.checker.relay.Needs;
import dev.overhear.internal.checker.relay.Sieve;
import dev.overhear.internal.checker.store.BlockReader;
import dev.overhear.internal.checker.store.BlockWriter;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.trace.TraceSink;
import dev.overhear.property.Event;
import dev.overhear.property.internal.Definition;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a lane's engine must be given again to get back its state: the entries that its properties
 * can still reach, and of the older ones those that say who is there and what is unknown.
 */
final class History implements TraceSink {
  /** Its skeleton is what stays of it once it is out of reach. */
  @SuppressWarnings("ArrayRecordComponent") // Never changed, and never compared.
  record Page(byte[] block, byte[] skeleton, long latestUs, long floorUs) implements Serializable {}

  /** It is not whole if it has outgrown its limit. */
  record Saved(List<byte[]> skeletons, List<Page> pages, boolean whole) implements Serializable {}

  private final long reachUs;
  private final long maxBytes;
  private final Sieve sieve = new Sieve(new Needs(Set.of()));
  private final BlockWriter block = new BlockWriter();
  private final BlockWriter skeleton = new BlockWriter();
  private final List<byte[]> skeletons = new ArrayList<>();
  private final Deque<Page> pages = new ArrayDeque<>();
  private final Set<String> marked = new HashSet<>();
  private final Set<List<@Nullable Object>> sorts = new HashSet<>();
  private long latestUs = Long.MIN_VALUE;
  private long floorUs = Long.MIN_VALUE;
  private long bytes;

  History(List<Definition> properties, long maxBytes) {
    reachUs = properties.stream().mapToLong(History::reachOf).max().orElse(0);
    this.maxBytes = maxBytes;
  }

  @Override
  public void accept(TraceEntry entry) {
    if (bytes <= maxBytes) {
      block.add(entry);
      latestUs = Math.max(latestUs, entry.time());
      boolean vital = sieve.isVital(entry);
      if (isNews(entry) && vital) {
        skeleton.add(entry);
      }
      if (block.isFull()) {
        seal();
      }
    }
  }

  @Override
  public void advance(long timeUs) {
    floorUs = Math.max(floorUs, timeUs);
  }

  Saved save() {
    seal();
    return new Saved(List.copyOf(skeletons), List.copyOf(pages), bytes <= maxBytes);
  }

  /** Takes over an earlier one, and plays it to a sink. */
  void restore(Saved saved, TraceSink sink) {
    for (byte[] old : saved.skeletons()) {
      new BlockReader(old).playTo(sink);
      skeletons.add(old);
      bytes += old.length;
    }
    for (Page page : saved.pages()) {
      new BlockReader(page.block()).playTo(sink);
      sink.advance(page.floorUs());
      advance(page.floorUs());
      pages.add(page);
      bytes += page.block().length + page.skeleton().length;
    }
    bytes = saved.whole() ? bytes : Long.MAX_VALUE;
  }

  /**
   * Of the faults and the messages that did not decode, the first of each sort says all that lasts,
   * unless one ends a hole.
   */
  private boolean isNews(TraceEntry entry) {
    if (!(entry instanceof TraceEvent event)) {
      marked.add(entry.node());
      return true;
    }
    boolean mayEndHole = !marked.isEmpty() && marked.remove(event.node());
    return mayEndHole
        || (event.undecoded() == null && event.kind() != Event.Kind.FAULT)
        || sorts.add(Arrays.asList(event.node(), event.kind(), event.channel(), event.type()));
  }

  private void seal() {
    if (bytes > maxBytes) {
      return;
    }
    Page page = new Page(block.take(), skeleton.take(), latestUs, floorUs);
    // An idle lane's last page is replaced, so that its checkpoints add nothing.
    if (!pages.isEmpty() && pages.getLast().block().length == 0) {
      pages.removeLast();
    }
    pages.add(page);
    bytes += page.block().length + page.skeleton().length;
    while (reachUs != View.OPEN
        && pages.size() > 1
        && pages.element().latestUs() < View.plus(floorUs, -reachUs)) {
      Page old = pages.remove();
      bytes -= old.block().length;
      if (old.skeleton().length > 0) {
        skeletons.add(old.skeleton());
      }
    }
    if (bytes > maxBytes) {
      pages.clear();
      skeletons.clear();
    }
  }

  /** How far back from the present the events lie that a property's state comes from. */
  private static long reachOf(Definition property) {
    if (!(property instanceof Definition.OfFormula stated)
        || stated.kind() == Definition.Kind.REACHABLE
        || Forms.hasFinally(stated.formula())) {
      return View.OPEN;
    }
    boolean fromTheStart =
        Forms.conjuncts(Resolver.resolve(stated)).stream()
            .anyMatch(part -> Forms.isTemporal(part) && Triggered.of(part).isEmpty());
    return fromTheStart
        ? View.OPEN
        : View.plus(stated.keepUs(), Forms.longestBoundUs(stated.formula()));
  }
}
