package dev.overhear.internal.protocol.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.List;

/**
 * What a child checker and its parent say to each other. Its type bytes are lower case, unlike an
 * agent's.
 */
public sealed interface Kin extends Outgoing {
  static boolean isKin(ByteBuffer message) {
    return message.get(message.position()) >= 'a';
  }

  static Kin read(ByteBuffer in) {
    byte type = in.get();
    return switch (type) {
      case 'e' -> new Enrol(Wire.getString(in), Wire.getBoolean(in), Wire.getBoolean(in));
      case 'n' -> new Enrolled(in.getLong(), in.getLong(), Wire.getStrings(in));
      case 'd' -> new Delivery(in.slice());
      case 'v' -> new Verdicts(Wire.getBoolean(in), UTF_8.decode(in).toString());
      case 'i' ->
          new Inquiry(
              in.getLong(), Route.read(in), End.read(in), Wire.getString(in), Party.read(in));
      case 'f' -> new Finding(in.getLong(), Party.read(in));
      case 'a' -> new Alive();
      default -> throw new IllegalArgumentException("unknown message type " + type);
    };
  }

  /**
   * A child's first message on each link.
   *
   * @param returning whether this process has had a link to a parent before
   * @param resumed whether it knows what earlier ones of its name have found
   */
  record Enrol(String name, boolean returning, boolean resumed) implements Kin {
    @Override
    public void write(ByteBuffer out) {
      Wire.putString(out.put((byte) 'e'), name);
      Wire.putBoolean(out, returning);
      Wire.putBoolean(out, resumed);
    }
  }

  /**
   * The parent's answer.
   *
   * @param epochUs what to add to its monotonic clock to get a time on the tree's timeline
   * @param floorUs it has all of the child's parcels whose time is earlier
   * @param needs which events it wants
   */
  record Enrolled(long epochUs, long floorUs, List<String> needs) implements Kin {
    @Override
    public void write(ByteBuffer out) {
      Wire.putStrings(out.put((byte) 'n').putLong(epochUs).putLong(floorUs), needs);
    }
  }

  /** The next part of the child's trace. */
  record Delivery(ByteBuffer parcel) implements Kin {
    @Override
    public void write(ByteBuffer out) {
      out.put((byte) 'd').put(parcel.duplicate());
    }
  }

  /** The child's own report, as JSON: so far, or at its end. */
  record Verdicts(boolean last, String report) implements Kin {
    @Override
    public void write(ByteBuffer out) {
      Wire.putBoolean(out.put((byte) 'v'), last);
      out.put(report.getBytes(UTF_8));
    }
  }

  /**
   * Either way: does an agent on your side of the tree hold the other end? The asker holds the
   * given one.
   */
  record Inquiry(long id, Route route, End end, String network, Party asker) implements Kin {
    @Override
    public void write(ByteBuffer out) {
      route.write(out.put((byte) 'i').putLong(id));
      end.write(out);
      Wire.putString(out, network);
      asker.write(out);
    }
  }

  /** The answer to an inquiry. */
  record Finding(long id, Party holder) implements Kin {
    @Override
    public void write(ByteBuffer out) {
      holder.write(out.put((byte) 'f').putLong(id));
    }
  }

  /** A child's heartbeat, which goes on while its checking is held up. */
  record Alive() implements Kin {
    @Override
    public void write(ByteBuffer out) {
      out.put((byte) 'a');
    }
  }
}
