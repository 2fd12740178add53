package dev.overhear.internal.checker.lane;

import dev.overhear.property.Event;
import dev.overhear.property.Machine;
import org.jspecify.annotations.Nullable;

/** A machine that ignores the keys of other shards. */
record ShardedMachine<S>(Machine<S> whole, int shard, int shards) implements Machine<S> {
  @Override
  public @Nullable Object key(Event event) {
    Object key = whole.key(event);
    return PartitionKey.shardOf(key, shards) == shard ? key : null;
  }

  @Override
  public S start() {
    return whole.start();
  }

  @Override
  public @Nullable S onEvent(S state, Event event, Step step) {
    return whole.onEvent(state, event, step);
  }

  @Override
  public @Nullable S onTimer(S state, String timer, Step step) {
    return whole.onTimer(state, timer, step);
  }

  @Override
  public void onEnd(S state, Step step) {
    whole.onEnd(state, step);
  }
}
