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
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** Passes an agent's question about a connection to those that may hold the other end. */
final class Agreements {
  /** An agent that is quiet for this long is not waited for. The asker gives up soon after. */
  private static final long QUIET_US = 1_500_000;

  private static final long EXPIRY_US = 2_500_000;

  private record Claim(int port, End end) {}

  private record Poll(Member asker, ToChecker.Ask ask, Set<Member> undecided, long startedUs) {}

  private final BiConsumer<Member, ToAgent> sender;
  private final Map<Claim, Set<Member>> claims = new HashMap<>();
  private final Map<Long, Poll> polls = new LinkedHashMap<>();
  private long lastQuestion;

  Agreements(BiConsumer<Member, ToAgent> sender) {
    this.sender = sender;
  }

  void claim(Member member, ToChecker.Claim claim) {
    claims
        .computeIfAbsent(new Claim(claim.port(), claim.end()), key -> new LinkedHashSet<>())
        .add(member);
    sender.accept(member, new ToAgent.Reply(claim.request(), true, Party.UNKNOWN));
  }

  void ask(Member asker, ToChecker.Ask ask, long nowUs) {
    Route route = ask.route();
    Set<Member> candidates =
        new LinkedHashSet<>(
            claims.getOrDefault(
                new Claim(route.listener().getPort(), ask.end().other()), Set.of()));
    candidates.removeIf(
        member ->
            isGone(member) || (route.isLoopback() && !member.network().equals(asker.network())));
    Poll poll = new Poll(asker, ask, candidates, nowUs);
    if (candidates.isEmpty()) {
      reply(poll, null);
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
                    !asker.network().isEmpty()
                        ? member.network().equals(asker.network())
                        : route.isLoopback(),
                    asker.party())));
  }

  /** Takes an answer. On a yes, the callback gets the asker and its connection. */
  void answer(Member member, ToChecker.Answer answer, ObjLongConsumer<Member> onConfirmed) {
    Poll poll = polls.get(answer.question());
    if (poll != null
        && poll.undecided().remove(member)
        && (answer.mine() || poll.undecided().isEmpty())) {
      polls.remove(answer.question());
      reply(poll, answer.mine() ? member : null);
      if (answer.mine() && poll.ask().end() != End.DATAGRAM) {
        onConfirmed.accept(poll.asker(), poll.ask().socket());
      }
    }
  }

  void tick(long nowUs) {
    for (Iterator<Poll> open = polls.values().iterator(); open.hasNext(); ) {
      Poll poll = open.next();
      poll.undecided().removeIf(Agreements::isGone);
      if (poll.undecided().isEmpty() || nowUs - poll.startedUs() > EXPIRY_US) {
        open.remove();
        reply(poll, null);
      }
    }
  }

  void forget(Member member) {
    claims.values().removeIf(members -> members.remove(member) && members.isEmpty());
  }

  private static boolean isGone(Member member) {
    return member.ended || member.quietUs > QUIET_US;
  }

  private void reply(Poll poll, @Nullable Member holder) {
    sender.accept(
        poll.asker(),
        new ToAgent.Reply(
            poll.ask().request(), holder != null, holder == null ? Party.UNKNOWN : holder.party()));
  }
}
