package dev.overhear.internal.protocol.message;

import java.nio.ByteBuffer;

/** What an agent says. Clocks are Lamport's; times are microseconds on the checker's timeline. */
public sealed interface ToChecker extends Outgoing
    permits ToChecker.Hello,
        ToChecker.Claim,
        ToChecker.Ask,
        ToChecker.Answer,
        ToChecker.Opened,
        ToChecker.Closed,
        ToChecker.Lost,
        ToChecker.Progress,
        ToChecker.Notice,
        ToChecker.Goodbye,
        Traffic {

  static ToChecker read(ByteBuffer in) {
    byte type = in.get();
    return switch (type) {
      case 'H' -> Hello.read(in);
      case 'C' -> new Claim(in.getLong(), in.getInt(), Wire.getBoolean(in));
      case '?' -> new Ask(in.getLong(), in.getLong(), Route.read(in), Wire.getBoolean(in));
      case '!' -> new Answer(in.getLong(), Wire.getBoolean(in));
      case 'O' -> Opened.read(in);
      case 'X' -> new Closed(in.getLong(), in.getLong());
      case 'L' -> new Lost(in.getLong(), in.getLong());
      case 'P' -> new Progress(in.getLong(), in.getLong());
      case 'N' -> new Notice(Wire.getString(in));
      case 'G' -> new Goodbye(in.getLong(), in.getLong());
      case Traffic.TYPE -> Traffic.read(in);
      default -> throw new IllegalArgumentException("unknown message type " + type);
    };
  }

  /**
   * The first message.
   *
   * @param named whether the user chose the name, so that it must not be made unique
   * @param network equal for processes that share a loopback interface
   */
  record Hello(String node, boolean named, String role, long pid, String network)
      implements ToChecker {
    @Override
    public void write(ByteBuffer out) {
      Wire.putString(out.put((byte) 'H'), node);
      Wire.putBoolean(out, named);
      Wire.putString(out, role);
      Wire.putString(out.putLong(pid), network);
    }

    static Hello read(ByteBuffer in) {
      return new Hello(
          Wire.getString(in),
          Wire.getBoolean(in),
          Wire.getString(in),
          in.getLong(),
          Wire.getString(in));
    }
  }

  /** This node is about to dial, or listen on, a port: send it the questions about that port. */
  record Claim(long request, int port, boolean dials) implements ToChecker {
    @Override
    public void write(ByteBuffer out) {
      Wire.putBoolean(out.put((byte) 'C').putLong(request).putInt(port), dials);
    }
  }

  /** Does a live agent hold the other end of this connection? */
  record Ask(long request, long connection, Route route, boolean dialed) implements ToChecker {
    @Override
    public void write(ByteBuffer out) {
      route.write(out.put((byte) '?').putLong(request).putLong(connection));
      Wire.putBoolean(out, dialed);
    }
  }

  /** The answer to a {@link ToAgent.Question}. After a yes, the agent strips stamps. */
  record Answer(long question, boolean mine) implements ToChecker {
    @Override
    public void write(ByteBuffer out) {
      Wire.putBoolean(out.put((byte) '!').putLong(question), mine);
    }
  }

  /** Describes a connection, ahead of its first traffic. The time is when it was made. */
  record Opened(long connection, long timeUs, Route route, boolean dialed, int channel)
      implements ToChecker {
    @Override
    public void write(ByteBuffer out) {
      route.write(out.put((byte) 'O').putLong(connection).putLong(timeUs));
      Wire.putBoolean(out, dialed);
      out.putInt(channel);
    }

    static Opened read(ByteBuffer in) {
      return new Opened(
          in.getLong(), in.getLong(), Route.read(in), Wire.getBoolean(in), in.getInt());
    }
  }

  /** No more traffic follows on this connection. */
  record Closed(long connection, long timeUs) implements ToChecker {
    @Override
    public void write(ByteBuffer out) {
      out.put((byte) 'X').putLong(connection).putLong(timeUs);
    }
  }

  /** The ring was full, so events were dropped, from just after a clock until now. */
  record Lost(long afterClock, long count) implements ToChecker {
    @Override
    public void write(ByteBuffer out) {
      out.put((byte) 'L').putLong(afterClock).putLong(count);
    }
  }

  /** The heartbeat: all later events have a higher clock, and at least this time. */
  record Progress(long clock, long timeUs) implements ToChecker {
    @Override
    public void write(ByteBuffer out) {
      out.put((byte) 'P').putLong(clock).putLong(timeUs);
    }
  }

  /** Something that the user should read in the report. */
  record Notice(String text) implements ToChecker {
    @Override
    public void write(ByteBuffer out) {
      Wire.putString(out.put((byte) 'N'), text);
    }
  }

  /** The JVM is exiting, and has reported everything. */
  record Goodbye(long clock, long timeUs) implements ToChecker {
    @Override
    public void write(ByteBuffer out) {
      out.put((byte) 'G').putLong(clock).putLong(timeUs);
    }
  }
}
