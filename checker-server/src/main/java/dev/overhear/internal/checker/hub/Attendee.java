package dev.overhear.internal.checker.hub;

import dev.overhear.internal.protocol.message.Party;
import dev.overhear.internal.protocol.message.ToChecker;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One run of one node, from its hello to its end, over however many links and checkers. */
final class Attendee {
  final long token;
  final String name;
  final ToChecker.Hello hello;

  /** Null while it has yet to come back to a checker that has resumed. */
  @Nullable Member link;

  BooleanSupplier isDead = () -> false;
  boolean ended;
  boolean setAside;
  long reports;
  long quietUs;

  /** It has reported all up to this time. */
  long promisedUs;

  Attendee(long token, String name, ToChecker.Hello hello, long promisedUs) {
    this.token = token;
    this.name = name;
    this.hello = hello;
    this.promisedUs = promisedUs;
  }

  Party party() {
    return new Party(name, hello.role());
  }

  /** Whether it has acknowledged all that it was sent. */
  boolean isUpToDate() {
    return link != null && link.stream.isFlushed();
  }
}
