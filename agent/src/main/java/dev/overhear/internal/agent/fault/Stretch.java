package dev.overhear.internal.agent.fault;

import dev.overhear.internal.agent.journal.Entry;
import dev.overhear.internal.agent.stream.Kernel;
import dev.overhear.internal.protocol.message.Framing;
import dev.overhear.internal.protocol.message.Party;
import org.jspecify.annotations.Nullable;

/** A connection's outgoing direction, as a detour uses it. */
public interface Stretch {
  /** Splits bytes into messages, each of which comes back through {@link StreamDetour#record}. */
  void observe(long address, int length);

  /** Reports an event of this connection, and returns its clock. */
  long report(Entry entry);

  /** Tells the checker which bytes on the wire are those of an earlier send. */
  void placed(long sendClock, long end, int span);

  /** The bytes as they go on the wire, under a clock if the stream is stamped. */
  byte[] framed(byte[] payload, long clock);

  @Nullable Framing framing();

  long nowUs();

  Party peer();

  int channel();

  Kernel kernel();
}
