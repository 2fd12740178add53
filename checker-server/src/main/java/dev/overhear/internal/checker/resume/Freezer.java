package dev.overhear.internal.checker.resume;

import dev.overhear.internal.protocol.message.ToChecker;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/**
 * Saves and restores objects that hold a sequencer, apart from its fixtures. Only a build with the
 * same classes can read them.
 */
public final class Freezer {
  /** Connections refer to each other in long chains. */
  private static final long STACK_BYTES = 512L << 20;

  private record Fixture(int index) implements Serializable {}

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Message(byte[] bytes) implements Serializable {}

  private Freezer() {}

  public static byte[] freeze(Serializable state, List<Object> leftOut) throws IOException {
    IdentityHashMap<Object, Fixture> fixtures = new IdentityHashMap<>();
    leftOut.forEach(fixture -> fixtures.put(fixture, new Fixture(fixtures.size())));
    return onDeepStack(
        () -> {
          ByteArrayOutputStream bytes = new ByteArrayOutputStream();
          try (ObjectOutputStream out = new Writing(bytes, fixtures)) {
            out.writeObject(state);
          }
          return bytes.toByteArray();
        });
  }

  /** Takes the fixtures of a new sequencer for the same config. */
  @SuppressWarnings(
      "BanSerializableRead") // The bytes were sealed with the key, or are a Flink job's own state.
  public static <T> T thaw(byte[] bytes, List<Object> fixtures, Class<T> type) throws IOException {
    return onDeepStack(
        () -> {
          try (ObjectInputStream in = new Reading(new ByteArrayInputStream(bytes), fixtures)) {
            return type.cast(in.readObject());
          }
        });
  }

  private static <T> T onDeepStack(Callable<T> work) throws IOException {
    FutureTask<T> task = new FutureTask<>(work);
    new Thread(null, task, "overhear-checkpoint", STACK_BYTES).start();
    try {
      return task.get();
    } catch (ExecutionException e) {
      throw new IOException(String.valueOf(e.getCause()), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
  }

  private static final class Writing extends ObjectOutputStream {
    private final IdentityHashMap<Object, Fixture> fixtures;

    Writing(OutputStream out, IdentityHashMap<Object, Fixture> fixtures) throws IOException {
      super(out);
      this.fixtures = fixtures;
      enableReplaceObject(true);
    }

    @Override
    protected Object replaceObject(Object object) {
      if (object instanceof ToChecker message) {
        return new Message(message.bytes());
      }
      Fixture fixture = fixtures.get(object);
      return fixture != null ? fixture : object;
    }
  }

  private static final class Reading extends ObjectInputStream {
    private final List<Object> fixtures;

    Reading(InputStream in, List<Object> fixtures) throws IOException {
      super(in);
      this.fixtures = fixtures;
      enableResolveObject(true);
      setObjectInputFilter(ObjectInputFilter.Config.createFilter("dev.overhear.**;java.base/*;!*"));
    }

    @Override
    protected Object resolveObject(Object object) {
      if (object instanceof Message message) {
        return ToChecker.read(ByteBuffer.wrap(message.bytes()));
      }
      return object instanceof Fixture fixture ? fixtures.get(fixture.index()) : object;
    }
  }
}
