package dev.overhear.internal.protocol.message;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * One rule of fault injection.
 *
 * @param contains text that a message must have, or empty
 * @param nth the only matching message of each link that is eligible, from 1; or 0 for all
 * @param count the most faults on each link
 * @param window when it is in force
 * @param by how long a delay is, or a reordered message waits for the next
 * @param timed whether it is a crash that waits for no message
 */
public record FaultRule(
    int id,
    FaultAction action,
    Links links,
    String contains,
    double probability,
    long nth,
    long count,
    Span window,
    Span by,
    boolean timed) {
  public static final long UNLIMITED = Long.MAX_VALUE;

  /** Microseconds, from the first to the second. */
  public record Span(long fromUs, long toUs) {}

  /**
   * The links that a rule selects. Empty lists select all.
   *
   * @param between groups that are cut apart. A single one is cut from all other nodes
   */
  public record Links(int channel, List<String> from, List<String> to, List<List<String>> between) {
    public static final int ANY_CHANNEL = -2;
    private static final int NO_GROUP = -1;

    /** Whether the rule could affect what a node sends. */
    public boolean concern(Party sender) {
      return sender.isAmong(from) && (between.size() < 2 || groupOf(sender) != NO_GROUP);
    }

    public boolean include(Party sender, Party receiver, int linkChannel) {
      return concern(sender)
          && receiver.isAmong(to)
          && (channel == ANY_CHANNEL || channel == linkChannel)
          && (between.isEmpty() || areApart(sender, receiver));
    }

    private boolean areApart(Party sender, Party receiver) {
      int other = groupOf(receiver);
      return groupOf(sender) != other
          && (between.size() == 1 ? !receiver.node().isEmpty() : other != NO_GROUP);
    }

    /** A group that has a node's name wins over one that has its role. */
    private int groupOf(Party party) {
      for (String word : List.of(party.node(), party.role())) {
        for (int i = 0; i < between.size(); i++) {
          if (between.get(i).contains(word)) {
            return i;
          }
        }
      }
      return NO_GROUP;
    }
  }

  /** This rule under a number, with its window counted from a time. */
  public FaultRule placed(int newId, long originUs) {
    Span absolute =
        new Span(
            originUs + window.fromUs(),
            window.toUs() == UNLIMITED ? UNLIMITED : originUs + window.toUs());
    return new FaultRule(
        newId, action, links, contains, probability, nth, count, absolute, by, timed);
  }

  public boolean isInForce(long nowUs) {
    return window.fromUs() <= nowUs && nowUs < window.toUs();
  }

  void write(ByteBuffer out) {
    out.putInt(id).put(action.code()).putInt(links.channel());
    Wire.putStrings(out, links.from());
    Wire.putStrings(out, links.to());
    out.putInt(links.between().size());
    for (List<String> group : links.between()) {
      Wire.putStrings(out, group);
    }
    Wire.putString(out, contains);
    out.putDouble(probability).putLong(nth).putLong(count);
    out.putLong(window.fromUs()).putLong(window.toUs()).putLong(by.fromUs()).putLong(by.toUs());
    Wire.putBoolean(out, timed);
  }

  static FaultRule read(ByteBuffer in) {
    int id = in.getInt();
    FaultAction action = FaultAction.of(in.get());
    Links links = new Links(in.getInt(), Wire.getStrings(in), Wire.getStrings(in), readGroups(in));
    return new FaultRule(
        id,
        action,
        links,
        Wire.getString(in),
        in.getDouble(),
        in.getLong(),
        in.getLong(),
        new Span(in.getLong(), in.getLong()),
        new Span(in.getLong(), in.getLong()),
        Wire.getBoolean(in));
  }

  private static List<List<String>> readGroups(ByteBuffer in) {
    List<List<String>> groups = new ArrayList<>();
    for (int left = in.getInt(); left > 0; left--) {
      groups.add(Wire.getStrings(in));
    }
    return groups;
  }
}
