package dev.overhear.internal.checker.server;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.relay.Needs;
import dev.overhear.internal.checker.relay.Outbox;
import dev.overhear.internal.checker.relay.Parcel;
import dev.overhear.internal.checker.relay.Shipping;
import dev.overhear.internal.checker.relay.Sieve;
import dev.overhear.internal.checker.text.Durations;
import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.protocol.link.ReliableStream;
import dev.overhear.internal.protocol.link.SharedKey;
import dev.overhear.internal.protocol.message.Kin;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A child's thread that talks to its parent: it sends parcels and verdicts, and passes inquiries
 * both ways.
 */
public final class ParentLink implements Runnable, Shipping {
  private static final long POLL_MILLIS = 5;
  private static final long RETRY_MILLIS = 300;
  private static final long ALIVE_US = 250_000;
  private static final long SILENCE_US = 5_000_000;

  private final String name;
  private final boolean resumed;
  private final InetSocketAddress address;
  private final SharedKey key;
  private final Outbox.Reader parcels;
  private final Consumer<String> notices;
  private final Queue<Kin> queued = new ConcurrentLinkedQueue<>();
  private final CompletableFuture<Void> firstAttempt = new CompletableFuture<>();
  private final CompletableFuture<Void> flushed = new CompletableFuture<>();
  private volatile Consumer<Kin> listener = message -> {};
  private volatile @Nullable Uplink enrolled;
  private volatile @Nullable String trouble;
  private volatile OptionalLong epochUs = OptionalLong.empty();
  private volatile Kin.@Nullable Verdicts verdicts;
  private volatile boolean finishing;

  public ParentLink(
      String name,
      boolean resumed,
      InetSocketAddress address,
      SharedKey key,
      Outbox.Reader parcels,
      Consumer<String> notices) {
    this.name = name;
    this.resumed = resumed;
    this.address = address;
    this.key = key;
    this.parcels = parcels;
    this.notices = notices;
  }

  /** Returns once the parent has answered, or has failed to. */
  public void start() {
    new DefaultThreadFactory("overhear-parent", true).newThread(this).start();
    firstAttempt.join();
  }

  /** It is called on this link's thread. */
  public void listen(Consumer<Kin> inquiriesAndFindings) {
    listener = inquiriesAndFindings;
  }

  public OptionalLong epochUs() {
    return epochUs;
  }

  /** Returns false if the parent cannot be reached now. */
  public boolean tell(Kin message) {
    Uplink link = enrolled;
    if (link != null) {
      queued.add(message);
      link.wake();
    }
    return link != null;
  }

  /** They replace any that have not gone out yet. */
  public void report(Kin.Verdicts latest) {
    verdicts = latest;
  }

  @Override
  public @Nullable String trouble() {
    return trouble;
  }

  @Override
  public CompletableFuture<Void> flush() {
    finishing = true;
    return flushed;
  }

  @Override
  public void run() {
    while (!flushed.isDone()) {
      try (Uplink link = new Uplink(address, key)) {
        talk(link, enrol(link));
      } catch (IOException | IllegalArgumentException | BufferUnderflowException e) {
        enrolled = null;
        queued.clear();
        trouble = "cannot reach the parent at " + Words.address(address) + ": " + e.getMessage();
        notices.accept(trouble + "; keeping events until it can");
        firstAttempt.complete(null);
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(RETRY_MILLIS));
      }
    }
  }

  private Kin.Enrolled enrol(Uplink link) throws IOException {
    if (Kin.read(link.call(new Kin.Enrol(name, epochUs.isPresent(), resumed).encode()))
        instanceof Kin.Enrolled answer) {
      return answer;
    }
    throw new IOException("its answer makes no sense");
  }

  private void talk(Uplink link, Kin.Enrolled terms) throws IOException {
    ReliableStream stream = link.stream();
    Sieve sieve = new Sieve(new Needs(Set.copyOf(terms.needs())));
    parcels.seek(terms.floorUs());
    Kin.Verdicts told = null;
    long aliveUs = 0;
    trouble = null;
    enrolled = link;
    for (long heardUs = HubHandler.monotonicUs();
        HubHandler.monotonicUs() - heardUs < SILENCE_US; ) {
      epochUs = OptionalLong.of(terms.epochUs() + stream.roundTrips().skewUs());
      firstAttempt.complete(null);
      boolean last = finishing;
      Stream.generate(queued::poll)
          .takeWhile(Objects::nonNull)
          .forEach(message -> send(stream, requireNonNull(message)));
      boolean caughtUp = sendParcels(stream, sieve);
      Kin.Verdicts latest = verdicts;
      if (caughtUp && latest != null && !latest.equals(told)) {
        send(stream, latest);
        told = latest;
      } else if (last && caughtUp && stream.isFlushed()) {
        flushed.complete(null);
        return;
      } else if (heardUs - aliveUs > ALIVE_US) {
        send(stream, new Kin.Alive());
        aliveUs = heardUs;
      }
      heardUs = link.exchange(POLL_MILLIS) ? HubHandler.monotonicUs() : heardUs;
      for (ByteBuffer next = stream.nextMessage(); next != null; next = stream.nextMessage()) {
        listener.accept(Kin.read(next));
      }
    }
    throw new IOException("no answer in " + Durations.format(SILENCE_US));
  }

  /** Returns whether none is left. */
  private boolean sendParcels(ReliableStream stream, Sieve sieve) {
    while (stream.hasRoom()) {
      Parcel parcel = parcels.next();
      if (parcel == null) {
        return true;
      }
      send(stream, new Kin.Delivery(ByteBuffer.wrap(sieve.sift(parcel).encode())));
    }
    return false;
  }

  /** The parent sees a parcel that is left out as a hole. */
  private void send(ReliableStream stream, Kin message) {
    ByteBuffer encoded = message.encode();
    if (encoded.remaining() <= ReliableStream.MAX_MESSAGE_BYTES) {
      stream.send(encoded);
    } else {
      notices.accept(
          "some events or verdicts are too large to send to the parent; lower the content-limit");
    }
  }
}
