package dev.overhear.internal.checker.lane;

import dev.overhear.internal.checker.relay.Needs;
import dev.overhear.internal.checker.relay.Parcel;
import dev.overhear.internal.checker.relay.Sieve;
import dev.overhear.internal.checker.store.BlockWriter;
import dev.overhear.internal.checker.trace.FieldPath;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.property.Event;
import dev.overhear.property.Machine;
import dev.overhear.property.internal.Definition;
import dev.overhear.property.internal.Expr;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes of each parcel one for each lane, with just the entries that the lane needs. */
public final class Splitter {
  private record KeyedClause(
      Event.Kind kind, String type, Function<TraceEvent, @Nullable Object> key) {}

  private final Layout layout;
  private final Needs unkeyedNeeds;
  private final boolean shardsNeedLinks;
  private final List<KeyedClause> clauses = new ArrayList<>();
  private final List<Machine<?>> machines = new ArrayList<>();
  private final Map<String, Sieve> sieves = new HashMap<>();
  private final List<BlockWriter> blocks;
  private final BitSet wanting = new BitSet();

  public Splitter(Layout layout) {
    this.layout = layout;
    unkeyedNeeds = Needs.of(layout.unkeyed);
    shardsNeedLinks =
        layout.keyed.stream().anyMatch(property -> Needs.of(List.of(property)).causality());
    blocks = Stream.generate(BlockWriter::new).limit(layout.lanes()).toList();
    for (Definition property : layout.keyed) {
      if (property instanceof Definition.OfFormula stated) {
        Layout.keysOf(stated)
            .forEach(
                key ->
                    key.clauses()
                        .forEach(
                            clause ->
                                clauses.add(
                                    new KeyedClause(
                                        clause.kind(), clause.type(), key.reader(clause)))));
      } else {
        machines.add(((Definition.OfMachine) property).machine());
      }
    }
  }

  /** By lane. Each gets one, since it tells how far time has got. */
  public List<Parcel> split(Parcel parcel) {
    Sieve sieve = sieves.computeIfAbsent(parcel.source(), source -> new Sieve(unkeyedNeeds));
    for (TraceEntry entry : parcel.entries()) {
      if (sieve.isVital(entry)) {
        blocks.forEach(block -> block.add(entry));
      } else {
        route((TraceEvent) entry, sieve);
      }
    }
    return blocks.stream().map(block -> parcel.with(block.take())).toList();
  }

  private void route(TraceEvent event, Sieve sieve) {
    wanting.clear();
    findShards(event);
    if (blocks.size() > layout.shards && sieve.wants(event)) {
      wanting.set(layout.shards);
    }
    for (int lane = wanting.nextSetBit(0); lane >= 0; lane = wanting.nextSetBit(lane + 1)) {
      blocks.get(lane).add(event);
    }
    if ((shardsNeedLinks || unkeyedNeeds.causality()) && Sieve.carriesCausality(event)) {
      TraceEvent link = Sieve.linkOf(event);
      for (int lane = 0; lane < blocks.size(); lane++) {
        if (!wanting.get(lane)
            && (lane < layout.shards ? shardsNeedLinks : unkeyedNeeds.causality())) {
          blocks.get(lane).add(link);
        }
      }
    }
  }

  private void findShards(TraceEvent event) {
    for (int i = 0; i < clauses.size(); i++) {
      KeyedClause clause = clauses.get(i);
      if (clause.kind() == event.kind()
          && (clause.type().equals(event.type()) || clause.type().equals(Expr.WILDCARD))) {
        want(clause.key().apply(event));
      }
    }
    for (int i = 0; i < machines.size() && !event.isLink(); i++) {
      try {
        want(Objects.requireNonNullElse(machines.get(i).key(event), FieldPath.ABSENT));
      } catch (Throwable reportedByTheLanes) {
        wanting.set(0, layout.shards);
      }
    }
  }

  private void want(@Nullable Object key) {
    if (key != FieldPath.ABSENT) {
      wanting.set(PartitionKey.shardOf(key, layout.shards));
    }
  }
}
