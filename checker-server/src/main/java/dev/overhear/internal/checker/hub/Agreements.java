package dev.overhear.internal.checker.hub;

import dev.overhear.internal.protocol.message.End;
import dev.overhear.internal.protocol.message.Party;
import dev.overhear.internal.protocol.message.Route;
import dev.overhear.internal.protocol.message.ToAgent;
import dev.overhear.internal.protocol.message.ToChecker;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/** Passes an agent's question about a connection to those that may hold the other end. */
final class Agreements {
  /** An agent that is quiet for this long is not waited for. The asker gives up soon after. */
  private static final long QUIET_US = 1_500_000;

  private static final long EXPIRY_US = 2_500_000;

  private record Claim(int port, End end) {}

  private record Poll(
      Attendee asker,
      ToChecker.Ask ask,
      Set<Attendee> undecided,
      long startedUs,
      boolean allHeard) {
    Party nobody() {
      return allHeard ? Party.UNKNOWN : Party.UNASKED;
    }
  }

  private final BiConsumer<Attendee, ToAgent> sender;
  private final Map<Claim, Set<Attendee>> claims = new HashMap<>();
  private final Map<Long, Poll> polls = new LinkedHashMap<>();
  private long lastQuestion;

  Agreements(BiConsumer<Attendee, ToAgent> sender) {
    this.sender = sender;
  }

  void claim(Attendee member, ToChecker.Claim claim) {
    claims
        .computeIfAbsent(new Claim(claim.port(), claim.end()), key -> new LinkedHashSet<>())
        .add(member);
    sender.accept(member, new ToAgent.Reply(claim.request(), true, Party.UNKNOWN));
  }

  void ask(Attendee asker, ToChecker.Ask ask, boolean allHeard, long nowUs) {
    Route route = ask.route();
    Set<Attendee> candidates =
        new LinkedHashSet<>(
            claims.getOrDefault(
                new Claim(route.listener().getPort(), ask.end().other()), Set.of()));
    candidates.removeIf(
        member ->
            isGone(member)
                || (route.isLoopback() && !member.hello.network().equals(asker.hello.network())));
    Poll poll = new Poll(asker, ask, candidates, nowUs, allHeard);
    if (candidates.isEmpty()) {
      reply(poll, poll.nobody());
      return;
    }
    polls.put(++lastQuestion, poll);
    candidates.forEach(
        member ->
            sender.accept(
                member,
                new ToAgent.Question(
                    lastQuestion,
                    route,
                    ask.end().other(),
                    !asker.hello.network().isEmpty()
                        ? member.hello.network().equals(asker.hello.network())
                        : route.isLoopback(),
                    asker.party())));
  }

  void answer(Attendee member, ToChecker.Answer answer) {
    Poll poll = polls.get(answer.question());
    if (poll != null
        && poll.undecided().remove(member)
        && (answer.mine() || poll.undecided().isEmpty())) {
      polls.remove(answer.question());
      reply(poll, answer.mine() ? member.party() : poll.nobody());
    }
  }

  void tick(long nowUs) {
    for (Iterator<Poll> open = polls.values().iterator(); open.hasNext(); ) {
      Poll poll = open.next();
      poll.undecided().removeIf(Agreements::isGone);
      if (poll.undecided().isEmpty() || nowUs - poll.startedUs() > EXPIRY_US) {
        open.remove();
        reply(poll, Party.UNASKED);
      }
    }
  }

  void forget(Attendee member) {
    claims.values().removeIf(members -> members.remove(member) && members.isEmpty());
  }

  static boolean isGone(Attendee member) {
    return member.ended || member.quietUs > QUIET_US;
  }

  private void reply(Poll poll, Party holder) {
    sender.accept(
        poll.asker(), new ToAgent.Reply(poll.ask().request(), !holder.node().isEmpty(), holder));
  }
}
