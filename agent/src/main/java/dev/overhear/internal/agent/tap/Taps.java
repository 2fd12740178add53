package dev.overhear.internal.agent.tap;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.agent.connection.Connection;
import dev.overhear.internal.agent.node.Membership;
import dev.overhear.internal.agent.node.Node;
import dev.overhear.internal.protocol.message.Tap;
import java.lang.instrument.Instrumentation;
import java.overhear.TapHooks;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Weaves each checker's taps, and hands the calls that they catch to their sites. */
public final class Taps implements TapHooks.Handler {
  private static final int NOT_IN_CONFIG = -1;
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

  private final Instrumentation instrumentation;
  private final IntFunction<@Nullable Connection> connections;
  private final TlsTaps tls;
  private final TapWeaver weaver = new TapWeaver();
  private final Passages passages = new Passages();
  private final List<CallHandler> methodSites = new CopyOnWriteArrayList<>();
  private volatile List<Site> pipelineSites = List.of();

  /** The function finds a connection by its descriptor. */
  public Taps(Instrumentation instrumentation, IntFunction<@Nullable Connection> connections) {
    this.instrumentation = instrumentation;
    this.connections = connections;
    tls = new TlsTaps(connections);
  }

  /** Replaces the taps of any earlier checker. It is called on the reporter's thread. */
  public void follow(Node node, Membership membership) {
    TapHooks.install(this);
    List<TapWeaver.Wanted> wanted = new ArrayList<>();
    List<Site> inPipelines = new ArrayList<>();
    List<Tap> taps = membership.config().taps();
    for (int i = 0; i < taps.size(); i++) {
      Site site = new Site(node, membership, i, taps.get(i));
      if (site.tap().isInPipeline()) {
        inPipelines.add(site);
      } else {
        wanted.add(new TapWeaver.Wanted(methodSites.size(), i, site.tap()));
        methodSites.add(site.guarded((call, result) -> site.record(call, result, 0)));
      }
    }
    if (membership.config().hasTls()) {
      tls.all()
          .forEach(
              (tap, handler) -> {
                wanted.add(new TapWeaver.Wanted(methodSites.size(), NOT_IN_CONFIG, tap));
                methodSites.add(new Site(node, membership, NOT_IN_CONFIG, tap).guarded(handler));
              });
    }
    pipelineSites = inPipelines;
    weaver.weave(instrumentation, wanted, !inPipelines.isEmpty(), node.journal()::append);
  }

  @Override
  public void called(int number, @Nullable Object[] call, @Nullable Object result) {
    methodSites.get(number).called(call, result);
  }

  @Override
  public void passing(Object from, Object to, @Nullable Object message, boolean inbound) {
    Tap.Carrier carrier = inbound ? Tap.Carrier.PIPELINE_IN : Tap.Carrier.PIPELINE_OUT;
    for (Site site : pipelineSites) {
      if (message != null
          && site.tap().carrier() == carrier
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
