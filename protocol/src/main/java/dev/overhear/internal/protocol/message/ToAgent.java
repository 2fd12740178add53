package dev.overhear.internal.protocol.message;

import java.nio.ByteBuffer;

/** What the checker says. */
public sealed interface ToAgent extends Outgoing {
  static ToAgent read(ByteBuffer in) {
    byte type = in.get();
    return switch (type) {
      case 'W' -> new Welcome(Wire.getString(in), in.getLong(), in.getLong(), AgentConfig.read(in));
      case '?' -> new Question(in.getLong(), Route.read(in), End.read(in), Wire.getBoolean(in));
      case '!' -> new Reply(in.getLong(), Wire.getBoolean(in));
      case 'C' -> new CatchUp(in.getLong());
      default -> throw new IllegalArgumentException("unknown message type " + type);
    };
  }

  /**
   * The answer to a hello.
   *
   * @param clock the node's events must lie above it
   * @param epochUs what to add to the checker's monotonic clock to get a time on its timeline
   */
  record Welcome(String node, long clock, long epochUs, AgentConfig config) implements ToAgent {
    @Override
    public void write(ByteBuffer out) {
      Wire.putString(out.put((byte) 'W'), node);
      config.write(out.putLong(clock).putLong(epochUs));
    }
  }

  /** Do you hold this end of this route? The asker may share your loopback interface. */
  record Question(long question, Route route, End end, boolean sameNetwork) implements ToAgent {
    @Override
    public void write(ByteBuffer out) {
      route.write(out.put((byte) '?').putLong(question));
      end.write(out);
      Wire.putBoolean(out, sameNetwork);
    }
  }

  /** The answer to a claim or an ask. */
  record Reply(long request, boolean yes) implements ToAgent {
    @Override
    public void write(ByteBuffer out) {
      Wire.putBoolean(out.put((byte) '!').putLong(request), yes);
    }
  }

  /** Another node's clock is this high, and its events wait until yours is too. */
  record CatchUp(long clock) implements ToAgent {
    @Override
    public void write(ByteBuffer out) {
      out.put((byte) 'C').putLong(clock);
    }
  }
}
