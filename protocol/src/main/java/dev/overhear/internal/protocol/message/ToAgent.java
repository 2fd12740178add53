package dev.overhear.internal.protocol.message;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** What the checker says. */
public sealed interface ToAgent extends Outgoing {
  static ToAgent read(ByteBuffer in) {
    byte type = in.get();
    return switch (type) {
      case 'W' ->
          new Welcome(
              Wire.getString(in),
              in.getLong(),
              in.getLong(),
              in.getLong(),
              in.getLong(),
              AgentConfig.read(in),
              Faults.read(in.position(in.position() + 1)));
      case '?' ->
          new Question(
              in.getLong(), Route.read(in), End.read(in), Wire.getBoolean(in), Party.read(in));
      case '!' -> new Reply(in.getLong(), Wire.getBoolean(in), Party.read(in));
      case 'F' -> Faults.read(in);
      case 'O' -> new Outcome(Wire.getBoolean(in), Wire.getStrings(in));
      case 'C' -> new CatchUp(in.getLong());
      default -> throw new IllegalArgumentException("unknown message type " + type);
    };
  }

  /**
   * The answer to a hello.
   *
   * @param token names the stay. It is that of the hello, if the checker can go on where the node
   *     was
   * @param reports how many reports of the stay the checker has
   * @param clock a new node's events must lie above it
   * @param epochUs what to add to the checker's monotonic clock to get a time on its timeline
   */
  record Welcome(
      String node,
      long token,
      long reports,
      long clock,
      long epochUs,
      AgentConfig config,
      Faults faults)
      implements ToAgent {
    @Override
    public void write(ByteBuffer out) {
      Wire.putString(out.put((byte) 'W'), node);
      config.write(out.putLong(token).putLong(reports).putLong(clock).putLong(epochUs));
      faults.write(out);
    }
  }

  /** Do you hold this end of this route? The asker may share your loopback interface. */
  record Question(long question, Route route, End end, boolean sameNetwork, Party asker)
      implements ToAgent {
    @Override
    public void write(ByteBuffer out) {
      route.write(out.put((byte) '?').putLong(question));
      end.write(out);
      Wire.putBoolean(out, sameNetwork);
      asker.write(out);
    }
  }

  /** The answer to a claim or an ask. */
  record Reply(long request, boolean yes, Party peer) implements ToAgent {
    @Override
    public void write(ByteBuffer out) {
      Wire.putBoolean(out.put((byte) '!').putLong(request), yes);
      peer.write(out);
    }
  }

  /** Another node's clock is this high, and its events wait until yours is too. */
  record CatchUp(long clock) implements ToAgent {
    @Override
    public void write(ByteBuffer out) {
      out.put((byte) 'C').putLong(clock);
    }
  }

  /** All the fault rules that are in force from now on. */
  record Faults(long seed, List<FaultRule> rules) implements ToAgent {
    public static final Faults NONE = new Faults(0, List.of());

    @Override
    public void write(ByteBuffer out) {
      out.put((byte) 'F').putLong(seed).putInt(rules.size());
      for (FaultRule rule : rules) {
        rule.write(out);
      }
    }

    static Faults read(ByteBuffer in) {
      long seed = in.getLong();
      List<FaultRule> rules = new ArrayList<>();
      for (int left = in.getInt(); left > 0; left--) {
        rules.add(FaultRule.read(in));
      }
      return new Faults(seed, rules);
    }
  }

  /** The answer to a {@link ToChecker.Command}, in lines for the user. */
  record Outcome(boolean done, List<String> lines) implements ToAgent {
    @Override
    public void write(ByteBuffer out) {
      Wire.putBoolean(out.put((byte) 'O'), done);
      Wire.putStrings(out, lines);
    }
  }
}
