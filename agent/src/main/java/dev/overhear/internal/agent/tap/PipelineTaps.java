package dev.overhear.internal.agent.tap;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.agent.connection.Connection;
import dev.overhear.internal.protocol.message.Tap;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reports the objects that pass through Netty's pipelines, each on its channel's connection. */
final class PipelineTaps {
  private static final ValuePath CLOSED =
      new ValuePath("this.channel.socket.state|this.channel.ch.closed");
  private static final ValuePath PIPELINE = new ValuePath("this.pipeline");
  private static final ValuePath DESCRIPTOR =
      new ValuePath("this.channel.socket.fd|this.channel.ch.fdVal|-1");

  /** The names of all that a class's objects are instances of. */
  private static final ClassValue<Set<String>> LINEAGE =
      new ClassValue<>() {
        @Override
        protected Set<String> computeValue(Class<?> type) {
          Set<String> names = new HashSet<>(Set.of(type.getName()));
          Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
              .forEach(parent -> names.addAll(get(parent)));
          return names;
        }
      };

  private final IntFunction<@Nullable Connection> connections;
  private final Passages passages = new Passages();
  private volatile List<Site> sites = List.of();

  PipelineTaps(IntFunction<@Nullable Connection> connections) {
    this.connections = connections;
  }

  void follow(List<Site> current) {
    sites = current;
  }

  void passing(Object from, Object to, Object message, boolean inbound) {
    Tap.Carrier carrier = inbound ? Tap.Carrier.PIPELINE_IN : Tap.Carrier.PIPELINE_OUT;
    for (Site site : sites) {
      if (site.tap().carrier() == carrier
          && site.isCurrent()
          && LINEAGE.get(message.getClass()).contains(site.tap().owner())) {
        site.guard(() -> pass(site, from, to, message, inbound));
        return;
      }
    }
  }

  private void pass(Site site, Object from, Object to, Object message, boolean inbound) {
    Object pipeline = requireNonNull(PIPELINE.in(new Object[] {to}, null));
    if (passages.isNew(message, pipeline, from, to, inbound)) {
      Connection connection = connectionOf(new Object[] {pipeline});
      site.record(
          new Object[] {message},
          null,
          connection == null ? 0 : connection.idFor(site.membership()));
    }
  }

  // A closed channel keeps its descriptor's number, which may be another connection's by now.
  private @Nullable Connection connectionOf(Object[] pipeline) {
    Object state = CLOSED.in(pipeline, null);
    boolean closed = state instanceof Integer bits ? (bits & 1) != 0 : Boolean.TRUE.equals(state);
    return !closed && DESCRIPTOR.in(pipeline, null) instanceof Number fd
        ? connections.apply(fd.intValue())
        : null;
  }
}
