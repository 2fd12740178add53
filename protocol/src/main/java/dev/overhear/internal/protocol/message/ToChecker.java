package dev.overhear.internal.protocol.message;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.List;

/** What an agent says. Clocks are Lamport's; times are microseconds on the checker's timeline. */
public sealed interface ToChecker extends Outgoing
    permits ToChecker.Hello,
        ToChecker.Claim,
        ToChecker.Ask,
        ToChecker.Answer,
        ToChecker.Opened,
        ToChecker.Linked,
        ToChecker.Bound,
        ToChecker.Closed,
        ToChecker.Woven,
        ToChecker.Carried,
        ToChecker.Lost,
        ToChecker.Progress,
        ToChecker.Blind,
        ToChecker.Goodbye,
        ToChecker.Placed,
        ToChecker.Unfit,
        ToChecker.Command,
        ToChecker.Rejected,
        ToChecker.Named,
        Traffic {

  /**
   * Whether an encoded message is one that must reach the ordering exactly once, rather than part
   * of a dialogue.
   */
  static boolean isReport(ByteBuffer message) {
    return "HC?!M".indexOf(message.get(message.position())) < 0;
  }

  static ToChecker read(ByteBuffer in) {
    byte type = in.get();
    return switch (type) {
      case 'H' -> Hello.read(in);
      case 'C' -> new Claim(in.getLong(), in.getInt(), End.read(in));
      case '?' -> new Ask(in.getLong(), Route.read(in), End.read(in));
      case '!' -> new Answer(in.getLong(), Wire.getBoolean(in));
      case 'O' -> Opened.read(in);
      case 'K' -> new Linked(in.getLong(), in.getLong(), Wire.getBoolean(in));
      case 'B' -> new Bound(in.getLong(), in.getLong(), Wire.getAddress(in), Wire.getAddresses(in));
      case 'X' -> new Closed(in.getLong(), in.getLong());
      case 'W' ->
          new Woven(in.getInt(), Wire.getBoolean(in), Wire.getBoolean(in), Wire.getStrings(in));
      case 'R' -> new Carried(in.getLong(), in.getLong(), in.getLong());
      case 'L' -> new Lost(in.getLong(), in.getLong());
      case 'P' -> new Progress(in.getLong(), in.getLong());
      case 'N' -> new Blind(Wire.getString(in));
      case 'G' -> new Goodbye(in.getLong(), in.getLong(), Wire.getBoolean(in));
      case 'J' -> new Rejected(in.getLong());
      case 'E' -> new Named(in.getLong(), Wire.getString(in));
      case 'D' -> new Placed(in.getLong(), in.getLong(), in.getLong(), in.getInt());
      case 'U' -> new Unfit(in.getInt(), Wire.getString(in));
      case 'M' -> new Command(Wire.getString(in), Wire.getString(in));
      case Traffic.TYPE -> Traffic.read(in);
      default -> throw new IllegalArgumentException("unknown message type " + type);
    };
  }

  /**
   * The first message.
   *
   * @param named whether the name is settled, so that it must not be made unique
   * @param network equal for processes that share a loopback interface
   * @param late whether the JVM may have used sockets that this checker has not heard of
   * @param id what the program itself calls this node, or empty
   * @param token from an earlier welcome, if the node wants to go on where it was; else 0
   * @param acknowledged how many reports of that stay it no longer has
   */
  record Hello(
      String node,
      boolean named,
      String role,
      long pid,
      String network,
      boolean late,
      String id,
      boolean allowsFaults,
      long token,
      long acknowledged)
      implements ToChecker {
    /** The same node's hello on a new link. */
    public Hello returning(boolean isLate, long ownToken, long reports) {
      return new Hello(
          node, named, role, pid, network, isLate, id, allowsFaults, ownToken, reports);
    }

    @Override
    public void write(ByteBuffer out) {
      Wire.putString(out.put((byte) 'H'), node);
      Wire.putBoolean(out, named);
      Wire.putString(out, role);
      Wire.putString(out.putLong(pid), network);
      Wire.putBoolean(out, late);
      Wire.putString(out, id);
      Wire.putBoolean(out, allowsFaults);
      out.putLong(token).putLong(acknowledged);
    }

    static Hello read(ByteBuffer in) {
      return new Hello(
          Wire.getString(in),
          Wire.getBoolean(in),
          Wire.getString(in),
          in.getLong(),
          Wire.getString(in),
          Wire.getBoolean(in),
          Wire.getString(in),
          Wire.getBoolean(in),
          in.getLong(),
          in.getLong());
    }
  }

  /**
   * This node is about to dial, listen on or bind a port: send it the questions about that port.
   */
  record Claim(long request, int port, End end) implements ToChecker {
    @Override
    public void write(ByteBuffer out) {
      end.write(out.put((byte) 'C').putLong(request).putInt(port));
    }
  }

  /** Does a live agent hold the other end of this route? The asker holds the given one. */
  record Ask(long request, Route route, End end) implements ToChecker {
    @Override
    public void write(ByteBuffer out) {
      route.write(out.put((byte) '?').putLong(request));
      end.write(out);
    }
  }

  /** The answer to a {@link ToAgent.Question}. After a yes, the agent strips stamps. */
  record Answer(long question, boolean mine) implements ToChecker {
    @Override
    public void write(ByteBuffer out) {
      Wire.putBoolean(out.put((byte) '!').putLong(question), mine);
    }
  }

  /**
   * Describes a connection that has been made, ahead of its first traffic.
   *
   * @param timeUs when it was made
   * @param adopted whether it was first seen in mid-stream, so that its positions match no other
   *     end's
   */
  record Opened(long socket, long timeUs, Route route, boolean dialed, int channel, boolean adopted)
      implements ToChecker {
    @Override
    public void write(ByteBuffer out) {
      route.write(out.put((byte) 'O').putLong(socket).putLong(timeUs));
      Wire.putBoolean(out, dialed);
      Wire.putBoolean(out.putInt(channel), adopted);
    }

    static Opened read(ByteBuffer in) {
      return new Opened(
          in.getLong(),
          in.getLong(),
          Route.read(in),
          Wire.getBoolean(in),
          in.getInt(),
          Wire.getBoolean(in));
    }
  }

  /**
   * The token that a stamped stream starts with. It matches two ends whose addresses NAT has
   * changed, or that report to different checkers.
   */
  record Linked(long socket, long token, boolean written) implements ToChecker {
    @Override
    public void write(ByteBuffer out) {
      Wire.putBoolean(out.put((byte) 'K').putLong(socket).putLong(token), written);
    }
  }

  /**
   * Describes a datagram socket. One that is bound to the wildcard has all of the machine's
   * addresses.
   */
  record Bound(long socket, long timeUs, InetSocketAddress address, List<InetSocketAddress> aliases)
      implements ToChecker {
    @Override
    public void write(ByteBuffer out) {
      Wire.putAddress(out.put((byte) 'B').putLong(socket).putLong(timeUs), address);
      Wire.putAddresses(out, aliases);
    }
  }

  /** No more traffic follows on this socket. */
  record Closed(long socket, long timeUs) implements ToChecker {
    @Override
    public void write(ByteBuffer out) {
      out.put((byte) 'X').putLong(socket).putLong(timeUs);
    }
  }

  /**
   * A tap's class has been found.
   *
   * @param late whether it had loaded before, so that calls may have been missed
   * @param methods those that it has, where the tap matched none
   */
  record Woven(int tap, boolean matched, boolean late, List<String> methods) implements ToChecker {
    @Override
    public void write(ByteBuffer out) {
      Wire.putBoolean(out.put((byte) 'W').putInt(tap), matched);
      Wire.putBoolean(out, late);
      Wire.putStrings(out, methods);
    }
  }

  /** A thread's first write since its tapped sends. */
  record Carried(long thread, long socket, long timeUs) implements ToChecker {
    @Override
    public void write(ByteBuffer out) {
      out.put((byte) 'R').putLong(thread).putLong(socket).putLong(timeUs);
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

  /**
   * From now on some of the node's traffic cannot be seen, and why. An empty reason says that all
   * can again.
   */
  record Blind(String reason) implements ToChecker {
    @Override
    public void write(ByteBuffer out) {
      Wire.putString(out.put((byte) 'N'), reason);
    }
  }

  /** The JVM is exiting, or a fault is halting it, and it has reported everything. */
  record Goodbye(long clock, long timeUs, boolean clean) implements ToChecker {
    @Override
    public void write(ByteBuffer out) {
      Wire.putBoolean(out.put((byte) 'G').putLong(clock).putLong(timeUs), clean);
    }
  }

  /** The bytes of the send with this clock are on the wire up to a position: late, or once more. */
  record Placed(long socket, long sendClock, long end, int span) implements ToChecker {
    @Override
    public void write(ByteBuffer out) {
      out.put((byte) 'D').putLong(socket).putLong(sendClock).putLong(end).putInt(span);
    }
  }

  /** A fault rule cannot be applied to some traffic, which the reason names. */
  record Unfit(int rule, String reason) implements ToChecker {
    @Override
    public void write(ByteBuffer out) {
      Wire.putString(out.put((byte) 'U').putInt(rule), reason);
    }
  }

  /**
   * In place of a hello: the caller is no agent, but a user who changes or lists the fault rules.
   */
  record Command(String verb, String argument) implements ToChecker {
    @Override
    public void write(ByteBuffer out) {
      Wire.putString(out.put((byte) 'M'), verb);
      Wire.putString(out, argument);
    }
  }

  /** The agent has dropped this many more datagrams as garbage, forged, or not new. */
  record Rejected(long datagrams) implements ToChecker {
    @Override
    public void write(ByteBuffer out) {
      out.put((byte) 'J').putLong(datagrams);
    }
  }

  /**
   * Which node has confirmed the other end of a connection. It is empty where there may be one, but
   * none could be asked.
   */
  record Named(long socket, String peer) implements ToChecker {
    @Override
    public void write(ByteBuffer out) {
      Wire.putString(out.put((byte) 'E').putLong(socket), peer);
    }
  }
}
