package dev.overhear.internal.checker.order;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.overhear.internal.protocol.message.Kin;
import dev.overhear.internal.protocol.message.Party;
import dev.overhear.internal.protocol.message.ToChecker;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.UUID;

/**
 * Encodes what the hub tells the ordering, as batches of steps. The ordering depends on nothing
 * else, so a checker that has stored the batches can get back to where it was.
 */
public final class IntakeWriter {
  static final byte JOIN = 'J';
  static final byte REPORT = 'R';

  static final byte SET_ASIDE = 'A';
  static final byte DIED = 'D';
  static final byte RELEASE = 'T';
  static final byte CUT = 'X';
  static final byte FINISH = 'F';
  static final byte RESUME = 'U';
  static final byte SKIPPED = 'S';
  static final byte PARCEL = 'P';
  static final byte CHILD_SET_ASIDE = 'C';
  static final byte FOREIGN = 'N';
  static final byte PREFIX = 'I';

  /** A step starts with its type and one number. */
  static final int SUBJECT_BYTES = 1 + Long.BYTES;

  private static final int STEP_BYTES = 64;
  private static final int PREFIX_CHARS = 8;

  private ByteBuffer batch = ByteBuffer.allocate(64 * 1024);

  public void join(long token, ToChecker.Hello hello, String name, long clock, long timeUs) {
    step(JOIN, token).putLong(clock).putLong(timeUs);
    put(UTF_8.encode(name));
    put(hello.encode());
  }

  public void report(long token, ByteBuffer message) {
    step(REPORT, token);
    put(message);
  }

  /**
   * An agent's reports up to a number are gone for good, though it was told that they had arrived.
   */
  public void skipped(long token, long reports) {
    step(SKIPPED, token).putLong(reports);
  }

  public void setAside(long token) {
    step(SET_ASIDE, token);
  }

  public void parcel(ByteBuffer parcel) {
    step(PARCEL, 0);
    put(parcel);
  }

  public void setAside(String child) {
    step(CHILD_SET_ASIDE, 0);
    put(UTF_8.encode(child));
  }

  /** An inquiry has shown that a node of another checker is its asker, or holds the other end. */
  public void foreign(Kin.Inquiry inquiry, Party node, boolean asking) {
    step(FOREIGN, asking ? 1 : 0);
    put(new Kin.Inquiry(0, inquiry.route(), inquiry.end(), inquiry.network(), node).encode());
  }

  /** The ids of messages are to differ from those of checkers with other names. */
  public void named(String checker) {
    step(PREFIX, 0);
    put(
        UTF_8.encode(
            checker.isEmpty()
                ? ""
                : UUID.nameUUIDFromBytes(checker.getBytes(UTF_8))
                        .toString()
                        .substring(0, PREFIX_CHARS)
                    + "."));
  }

  public void died(long token, long clock, long timeUs) {
    step(DIED, token).putLong(clock).putLong(timeUs);
  }

  public void release(long timeUs) {
    step(RELEASE, timeUs);
  }

  public void cut() {
    step(CUT, 0);
  }

  public void finish(long timeUs) {
    step(FINISH, timeUs);
  }

  /** A checker starts, whose timeline is its monotonic clock plus the epoch. */
  public void resume(long epochUs) {
    step(RESUME, epochUs);
  }

  public boolean isEmpty() {
    return batch.position() == 0;
  }

  /** Returns the batch, and starts a new one. */
  public byte[] take() {
    byte[] taken = Arrays.copyOf(batch.array(), batch.position());
    batch.clear();
    return taken;
  }

  private ByteBuffer step(byte type, long subject) {
    return reserve(STEP_BYTES).put(type).putLong(subject);
  }

  private void put(ByteBuffer bytes) {
    int length = bytes.remaining();
    reserve(Integer.BYTES + length)
        .putInt(length)
        .put(batch.position(), bytes, bytes.position(), length)
        .position(batch.position() + length);
  }

  private ByteBuffer reserve(int length) {
    if (batch.remaining() < length) {
      batch = ByteBuffer.allocate(2 * (batch.position() + length)).put(batch.flip());
    }
    return batch;
  }
}
