package dev.overhear.internal.agent.tap;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.agent.connection.Connection;
import dev.overhear.internal.agent.connection.Connections;
import dev.overhear.internal.agent.connection.HelloRandom;
import dev.overhear.internal.agent.connection.Plaintext;
import dev.overhear.internal.protocol.message.Tap;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import javax.net.ssl.SSLEngineResult;
import org.jspecify.annotations.Nullable;

/** Takes the plaintext of TLS sockets and engines to the connections under them. */
final class TlsTaps {
  /** It matches by suffix, so shaded copies do too. */
  static final String OPENSSL_ENGINE = "handler.ssl.ReferenceCountedOpenSslEngine";

  private static final String JDK = "sun.security.ssl.";
  private static final String BYTES = "(byte[],int,int)";
  private static final String MANY_TO_ONE = "(ByteBuffer[],int,int,ByteBuffer)";
  private static final String MANY_TO_MANY = "(ByteBuffer[],int,int,ByteBuffer[],int,int)";
  private static final ValuePath OWN_SOCKET =
      new ValuePath("this.tc.transport.self|this.this$0.self");
  private static final ValuePath DESCRIPTOR =
      new ValuePath("this.impl.delegate.fd.fd|this.impl.fd.fd|this.sc.fdVal");
  private static final int SOURCES = 1;
  private static final int TARGETS = 4;

  /** Views of an engine call's buffers, as they were on entry. */
  private record Before(List<ByteBuffer> sources, List<ByteBuffer> targets) {}

  private static final class Session {
    final HelloRandom hello = new HelloRandom();
    @Nullable Boolean client;
    @Nullable Plaintext plaintext;
  }

  private static final ThreadLocal<@Nullable Before> BEFORE = new ThreadLocal<>();

  private final Connections open;
  private final IntFunction<@Nullable Connection> connections;
  private final Map<Object, Session> sessions = Collections.synchronizedMap(new WeakHashMap<>());

  TlsTaps(Connections open, IntFunction<@Nullable Connection> connections) {
    this.open = open;

    this.connections = connections;
  }

  Map<Tap, CallHandler> all() {
    Map<Tap, CallHandler> all = new LinkedHashMap<>();
    all.put(
        tap(JDK + "SSLSocketOutputRecord", "deliver", BYTES, false),
        (call, none) -> onSocket(call, false, call[3]));
    all.put(
        tap(JDK + "SSLSocketImpl$AppInputStream", "read", BYTES, true),
        (call, count) -> onSocket(call, true, count));
    for (String engine : List.of(JDK + "SSLEngineImpl", OPENSSL_ENGINE)) {
      all.put(
          tap(engine, "closeInbound", "()", false),
          (call, none) -> onInboundClosed(requireNonNull(call[0])));
      for (boolean receiving : List.of(false, true)) {
        String method = receiving ? "unwrap" : "wrap";
        String parameters = receiving || engine.startsWith(JDK) ? MANY_TO_MANY : MANY_TO_ONE;
        all.put(
            tap(engine, method, parameters, false),
            (call, none) -> BEFORE.set(new Before(views(call, SOURCES), views(call, TARGETS))));
        all.put(
            tap(engine, method, parameters, true),
            (call, result) -> onEngine(requireNonNull(call[0]), receiving, result));
      }
    }
    return all;
  }

  private static Tap tap(String owner, String method, String parameters, boolean atExit) {
    return new Tap(owner, method, parameters, atExit, Tap.Carrier.NONE, List.of());
  }

  private void onSocket(@Nullable Object[] call, boolean receiving, @Nullable Object count) {
    Object socket = OWN_SOCKET.in(call, null);
    Connection connection =
        DESCRIPTOR.in(new @Nullable Object[] {socket}, null) instanceof Integer fd
            ? connections.apply(fd)
            : null;
    Plaintext plaintext = connection == null ? null : connection.plaintext();
    if (plaintext != null
        && call[1] instanceof byte[] bytes
        && call[2] instanceof Integer offset
        && count instanceof Integer length) {
      if (length < 0) {
        plaintext.inboundEnded();
      } else {
        plaintext.observe(receiving, bytes, offset, length);
      }
    }
  }

  private void onEngine(Object engine, boolean receiving, @Nullable Object returned) {
    Before before = BEFORE.get();
    BEFORE.remove();
    if (before == null || !(returned instanceof SSLEngineResult result)) {
      return;
    }
    Session session = sessions.computeIfAbsent(engine, key -> new Session());
    int plain = receiving ? result.bytesProduced() : result.bytesConsumed();
    Plaintext plaintext =
        plaintextOf(
            session,
            receiving,
            receiving ? before.sources() : before.targets(),
            receiving ? result.bytesConsumed() : result.bytesProduced());
    if (plaintext != null) {
      plaintext.observe(
          receiving, first(plain, receiving ? before.targets() : before.sources()), 0, plain);
      if (receiving && result.getStatus() == SSLEngineResult.Status.CLOSED) {
        plaintext.inboundEnded();
      }
    }
  }

  // Many peers just close the connection, with no notice in TLS.
  private void onInboundClosed(Object engine) {
    Session session = sessions.get(engine);
    Plaintext plaintext = session == null ? null : plaintextOf(session, true, List.of(), 0);
    if (plaintext != null && plaintext.isReadToTheEnd()) {
      plaintext.inboundEnded();
    }
  }

  private @Nullable Plaintext plaintextOf(
      Session session, boolean receiving, List<ByteBuffer> ciphertext, int length) {
    synchronized (session) {
      // The first bytes that an engine moves are the client's hello.
      if (length > 0 && !session.hello.isComplete()) {
        session.client = !receiving;
        for (byte next : first(length, ciphertext)) {
          session.hello.add(next);
        }
      }
      if (session.plaintext == null && session.client != null && session.hello.isComplete()) {
        session.plaintext = open.withHello(session.hello.key(session.client));
      }
      return session.plaintext;
    }
  }

  private static List<ByteBuffer> views(@Nullable Object[] call, int index) {
    if (call[index] instanceof ByteBuffer single) {
      return List.of(single.duplicate());
    } else if (call[index] instanceof ByteBuffer[] buffers
        && call[index + 1] instanceof Integer offset
        && call[index + 2] instanceof Integer count
        && offset >= 0
        && count >= 0) {
      return Stream.of(buffers)
          .skip(offset)
          .limit(count)
          .filter(Objects::nonNull)
          .map(ByteBuffer::duplicate)
          .toList();
    }
    return List.of();
  }

  private static byte[] first(int length, List<ByteBuffer> buffers) {
    byte[] bytes = new byte[length];
    int done = 0;
    for (ByteBuffer buffer : buffers) {
      int step = Math.min(buffer.remaining(), length - done);
      buffer.get(buffer.position(), bytes, done, step);
      done += step;
    }
    return bytes;
  }
}
