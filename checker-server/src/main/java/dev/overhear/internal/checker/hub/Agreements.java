package dev.overhear.internal.checker.hub;

import dev.overhear.internal.checker.order.IntakeWriter;
import dev.overhear.internal.protocol.message.End;
import dev.overhear.internal.protocol.message.Kin;
import dev.overhear.internal.protocol.message.Party;
import dev.overhear.internal.protocol.message.Route;
import dev.overhear.internal.protocol.message.ToAgent;
import dev.overhear.internal.protocol.message.ToChecker;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Passes a question about a connection to the agents that may hold the other end. If none of this
 * checker's does, it goes on to the rest of the tree.
 */
final class Agreements {
  /** An agent that is quiet for this long is not waited for. The asker gives up soon after. */
  private static final long QUIET_US = 1_500_000;

  private static final long EXPIRY_US = 2_500_000;

  private record Claim(int port, End end) {}

  /** One question. Its asker is an agent of this checker, or else it came through a relative. */
  private static final class Poll {
    final Kin.Inquiry inquiry;
    final @Nullable Relative through;
    final Consumer<Party> answer;
    final long startedUs;
    final Set<Attendee> agents = new LinkedHashSet<>();
    final Set<Relative> relatives = new LinkedHashSet<>();
    boolean passedOn;
    boolean allHeard;

    Poll(Kin.Inquiry inquiry, @Nullable Relative through, Consumer<Party> answer, long startedUs) {
      this.inquiry = inquiry;
      this.through = through;
      this.answer = answer;
      this.startedUs = startedUs;
    }
  }

  /** Whether no agent is away or has gone quiet, and so all have claimed their ports. */
  boolean allHeard;

  private final BiConsumer<Attendee, ToAgent> sender;
  private final Supplier<List<Relative>> relatives;
  private final IntakeWriter intake;
  private final Map<Claim, Set<Attendee>> claims = new HashMap<>();
  private final Map<Long, Poll> polls = new LinkedHashMap<>();
  private long lastQuestion;

  Agreements(
      BiConsumer<Attendee, ToAgent> sender,
      Supplier<List<Relative>> relatives,
      IntakeWriter intake) {
    this.sender = sender;
    this.relatives = relatives;
    this.intake = intake;
  }

  static boolean isGone(Attendee member) {
    return member.ended || member.quietUs > QUIET_US;
  }

  void claim(Attendee member, ToChecker.Claim claim) {
    claims
        .computeIfAbsent(new Claim(claim.port(), claim.end()), key -> new LinkedHashSet<>())
        .add(member);
    sender.accept(member, new ToAgent.Reply(claim.request(), true, Party.UNKNOWN));
  }

  void ask(Attendee asker, ToChecker.Ask ask, long nowUs) {
    start(
        new Poll(
            new Kin.Inquiry(
                ++lastQuestion, ask.route(), ask.end(), asker.hello.network(), asker.party()),
            null,
            holder ->
                sender.accept(
                    asker, new ToAgent.Reply(ask.request(), !holder.node().isEmpty(), holder)),
            nowUs));
  }

  void answer(Attendee member, ToChecker.Answer answer) {
    Poll poll = polls.get(answer.question());
    if (poll == null || !poll.agents.remove(member)) {
      return;
    } else if (!answer.mine()) {
      goOn(poll);
      return;
    } else if (poll.through != null) {
      intake.foreign(poll.inquiry, poll.inquiry.asker(), true);
    }
    settle(poll, member.party());
  }

  void heard(Relative relative, Kin message, long nowUs) {
    if (message instanceof Kin.Inquiry theirs) {
      start(
          new Poll(
              new Kin.Inquiry(
                  ++lastQuestion, theirs.route(), theirs.end(), theirs.network(), theirs.asker()),
              relative,
              holder -> relative.tell(new Kin.Finding(theirs.id(), holder)),
              nowUs));
    } else if (message instanceof Kin.Finding finding) {
      Poll poll = polls.get(finding.id());
      if (poll != null && poll.relatives.remove(relative)) {
        found(poll, finding.holder());
      }
    }
  }

  void tick(long nowUs) {
    for (Poll poll : List.copyOf(polls.values())) {
      poll.allHeard &= !poll.agents.removeIf(Agreements::isGone);
      if (nowUs - poll.startedUs > EXPIRY_US) {
        settle(poll, Party.UNASKED);
      } else {
        goOn(poll);
      }
    }
  }

  void forget(Attendee member) {
    claims.values().removeIf(members -> members.remove(member) && members.isEmpty());
  }

  private void start(Poll poll) {
    Kin.Inquiry inquiry = poll.inquiry;
    Route route = inquiry.route();
    poll.allHeard = allHeard;
    for (Attendee member :
        claims.getOrDefault(
            new Claim(route.listener().getPort(), inquiry.end().other()), Set.of())) {
      boolean sameNetwork = member.hello.network().equals(inquiry.network());
      if (!isGone(member) && (sameNetwork || !route.isLoopback())) {
        poll.agents.add(member);
        sender.accept(
            member,
            new ToAgent.Question(
                inquiry.id(),
                route,
                inquiry.end().other(),
                inquiry.network().isEmpty() ? route.isLoopback() : sameNetwork,
                inquiry.asker()));
      }
    }
    polls.put(inquiry.id(), poll);
    goOn(poll);
  }

  private void found(Poll poll, Party holder) {
    if (holder.node().isEmpty()) {
      poll.allHeard &= holder.equals(Party.UNKNOWN);
      goOn(poll);
      return;
    } else if (poll.through == null) {
      intake.foreign(poll.inquiry, holder, false);
    }
    settle(poll, holder);
  }

  /** Asks further, or gives up, once all who were asked have said no. */
  private void goOn(Poll poll) {
    if (poll.agents.isEmpty() && !poll.passedOn) {
      poll.passedOn = true;
      for (Relative relative : relatives.get()) {
        if (!relative.equals(poll.through)) {
          poll.allHeard &= relative.tell(poll.inquiry) && poll.relatives.add(relative);
        }
      }
    }
    if (poll.agents.isEmpty() && poll.relatives.isEmpty()) {
      settle(poll, poll.allHeard ? Party.UNKNOWN : Party.UNASKED);
    }
  }

  private void settle(Poll poll, Party holder) {
    polls.remove(poll.inquiry.id());
    poll.answer.accept(holder);
  }
}
