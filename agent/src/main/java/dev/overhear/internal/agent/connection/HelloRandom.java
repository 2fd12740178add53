package dev.overhear.internal.agent.connection;

/**
 * Picks eight bytes of the random in a TLS stream's first record. An {@code SSLEngine} knows no
 * socket, so this is how it is matched with its connection.
 */
public final class HelloRandom {
  /** After the record's header, the message's, the version, and what may be a time. */
  private static final int START = 15;

  private int seen;
  private long random;

  public boolean isComplete() {
    return seen == START + Long.BYTES;
  }

  public void add(byte next) {
    if (!isComplete()) {
      random = random << Byte.SIZE | (next & 0xff);
      seen++;
    }
  }

  /** It differs for the two ends, which may be in one JVM. */
  public long key(boolean client) {
    return client ? random : ~random;
  }
}
