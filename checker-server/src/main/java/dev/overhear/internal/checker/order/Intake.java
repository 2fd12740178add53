package dev.overhear.internal.checker.order;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.relay.Parcel;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.trace.Presence;
import dev.overhear.internal.checker.trace.Symbols;
import dev.overhear.internal.protocol.message.Kin;
import dev.overhear.internal.protocol.message.ToChecker;
import dev.overhear.internal.protocol.message.Traffic;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Takes the steps of an {@link IntakeWriter} to a sequencer. With all that it holds, it can be
 * saved and restored.
 */
public final class Intake implements Serializable {
  private static final class Attendee implements Serializable {
    final String name;
    final ToChecker.Hello hello;
    final Feed feed;
    long reports;

    Attendee(String name, ToChecker.Hello hello, Feed feed) {
      this.name = name;
      this.hello = hello;
      this.feed = feed;
    }
  }

  private final Sequencer sequencer;
  private final Map<Long, Attendee> attendees = new LinkedHashMap<>();
  private long highestClock;
  private long latestUs;
  private long epochUs;
  private List<String> unfinished = List.of();

  public Intake(Sequencer sequencer) {
    this.sequencer = sequencer;
  }

  public Sequencer sequencer() {
    return sequencer;
  }

  /** The nodes that had not stopped when the trace was finished. */
  public List<String> unfinished() {
    return unfinished;
  }

  /** Goes on after a trace whose own intake is lost. */
  public void succeed(Presence earlier) {
    sequencer.succeed(earlier);
    highestClock = earlier.clock();
    latestUs = earlier.timeUs();
  }

  public Roll roll() {
    return new Roll(
        sequencer.names(),
        attendees.entrySet().stream()
            .map(
                entry ->
                    new Roll.Attendee(
                        entry.getKey(),
                        entry.getValue().name,
                        entry.getValue().hello,
                        entry.getValue().reports))
            .toList(),
        Math.max(highestClock, sequencer.releasedClock),
        latestUs,
        epochUs);
  }

  public void apply(byte[] batch) {
    for (ByteBuffer in = ByteBuffer.wrap(batch); in.hasRemaining(); ) {
      byte type = in.get();
      long subject = in.getLong();
      switch (type) {
        case IntakeWriter.REPORT -> reports(subject, in);
        case IntakeWriter.RELEASE -> {
          latestUs = subject;
          sequencer.release(subject);
        }
        case IntakeWriter.JOIN ->
            join(
                subject,
                in.getLong(),
                in.getLong(),
                UTF_8.decode(part(in)).toString(),
                (ToChecker.Hello) ToChecker.read(part(in)));

        case IntakeWriter.SET_ASIDE -> feedOf(subject).setAside();
        case IntakeWriter.DIED ->
            requireNonNull(attendees.remove(subject)).feed.died(noted(in.getLong()), in.getLong());
        case IntakeWriter.SKIPPED -> skip(requireNonNull(attendees.get(subject)), in.getLong());
        case IntakeWriter.CUT -> sequencer.cut();
        case IntakeWriter.FINISH -> unfinished = sequencer.finish(subject);
        case IntakeWriter.RESUME -> resume(subject);
        default -> applyToTree(type, subject, part(in));
      }
    }
  }

  private void applyToTree(byte type, long subject, ByteBuffer part) {
    switch (type) {
      case IntakeWriter.PARCEL -> parcel(part);
      case IntakeWriter.CHILD_SET_ASIDE -> sequencer.relays.setAside(UTF_8.decode(part).toString());
      case IntakeWriter.FOREIGN ->
          sequencer.connections.foreign((Kin.Inquiry) Kin.read(part), subject != 0, latestUs);
      case IntakeWriter.PREFIX -> sequencer.prefix = UTF_8.decode(part).toString();
      default -> throw new IllegalArgumentException("unknown step " + type);
    }
  }

  private void parcel(ByteBuffer part) {
    Parcel parcel =
        Parcel.decode(
            Arrays.copyOfRange(
                part.array(), part.arrayOffset(), part.arrayOffset() + part.limit()));
    try {
      sequencer.relays.accept(parcel);
    } catch (InputException damaged) {
      // The child's next parcel shows the gap, which then counts as lost.
      sequencer.relays.setAside(parcel.source());
    }
  }

  private void join(long token, long clock, long timeUs, String name, ToChecker.Hello hello) {
    if (hello.late()) {
      sequencer.expectLate(name);
    }
    Feed feed =
        sequencer.start(
            Symbols.of(name), Symbols.of(hello.role()), hello.network(), noted(clock), timeUs);
    attendees.put(token, new Attendee(name, hello, feed));
    if (!hello.id().isEmpty()) {
      sequencer.taps().identify(hello.id(), name);
    }
    if (hello.late()) {
      feed.joinedLate();
    }
  }

  private void reports(long token, ByteBuffer in) {
    Attendee attendee = requireNonNull(attendees.get(token));
    int after = in.position();
    int waiting =
        attendee.feed.isSteady()
            ? attendee.feed.backlog.take(token, in.position(after - IntakeWriter.SUBJECT_BYTES))
            : 0;
    if (waiting == 0) {
      report(token, attendee, ToChecker.read(part(in.position(after))));
    } else {
      attendee.reports += waiting;
      noted(attendee.feed.backlog.highestClock());
    }
  }

  private void report(long token, Attendee attendee, ToChecker message) {
    attendee.reports++;
    attendee.feed.accept(message);
    if (message instanceof Traffic traffic) {
      noted(traffic.clock());
    } else if (message instanceof ToChecker.Goodbye goodbye) {
      noted(goodbye.clock());
      attendees.remove(token);
    } else {
      noted(attendee.feed.promisedClock);
    }
  }

  private static void skip(Attendee attendee, long upTo) {
    attendee.feed.accept(new ToChecker.Lost(attendee.feed.promisedClock, upTo - attendee.reports));
    attendee.reports = upTo;
  }

  private void resume(long newEpochUs) {
    epochUs = newEpochUs;
    sequencer.resume(unfinished);
    unfinished = List.of();
  }

  private Feed feedOf(long token) {
    return requireNonNull(attendees.get(token)).feed;
  }

  private long noted(long clock) {
    highestClock = Math.max(highestClock, clock);
    return clock;
  }

  private static ByteBuffer part(ByteBuffer in) {
    int length = in.getInt();
    return in.position(in.position() + length).slice(in.position() - length, length);
  }
}
