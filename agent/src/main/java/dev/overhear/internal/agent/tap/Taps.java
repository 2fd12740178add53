package dev.overhear.internal.agent.tap;

import dev.overhear.internal.agent.connection.Connection;
import dev.overhear.internal.agent.connection.Connections;
import dev.overhear.internal.agent.node.Membership;
import dev.overhear.internal.agent.node.Node;
import dev.overhear.internal.protocol.message.Tap;
import java.lang.instrument.Instrumentation;
import java.overhear.TapHooks;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Weaves each checker's taps, and hands the calls that they catch to their sites. */
public final class Taps implements TapHooks.Handler {
  private static final int NOT_IN_CONFIG = -1;

  private final Instrumentation instrumentation;

  private final TlsTaps tls;
  private final TapWeaver weaver = new TapWeaver();
  private final PipelineTaps pipelines;
  private final List<CallHandler> methodSites = new CopyOnWriteArrayList<>();

  /** The function finds a connection by its descriptor. */
  public Taps(
      Instrumentation instrumentation,
      Connections all,
      IntFunction<@Nullable Connection> connections) {
    this.instrumentation = instrumentation;
    pipelines = new PipelineTaps(connections);
    tls = new TlsTaps(all, connections);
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
    pipelines.follow(inPipelines);
    weaver.weave(instrumentation, wanted, !inPipelines.isEmpty(), node.journal()::append);
  }

  @Override
  public void called(int number, @Nullable Object[] call, @Nullable Object result) {
    methodSites.get(number).called(call, result);
  }

  @Override
  public void passing(Object from, Object to, @Nullable Object message, boolean inbound) {
    if (message != null) {
      pipelines.passing(from, to, message, inbound);
    }
  }
}
