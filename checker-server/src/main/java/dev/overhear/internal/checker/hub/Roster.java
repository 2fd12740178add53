package dev.overhear.internal.checker.hub;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.order.Feed;
import dev.overhear.internal.protocol.message.AgentConfig;
import dev.overhear.internal.protocol.message.ToAgent;
import dev.overhear.internal.protocol.message.ToChecker;
import dev.overhear.internal.protocol.message.Traffic;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Acts on the agents' messages: who has joined under which name, and who has gone. */
final class Roster {
  private static final long CATCH_UP_LAG = 50_000;
  private static final int TASK_BYTES = 200;

  final FaultDesk faults;
  private final Surroundings surroundings;
  private final AgentConfig config;
  private final long epochUs;
  private final BiConsumer<Member, ToAgent> sender;
  private final Agreements agreements;
  private final Map<String, Member> running = new HashMap<>();
  private final Set<String> names = new HashSet<>();
  private final Map<String, Integer> lastSuffixes = new HashMap<>();
  private long highestClock;

  Roster(
      Surroundings surroundings, Config config, long epochUs, BiConsumer<Member, ToAgent> sender) {
    this.surroundings = surroundings;
    this.config = config.forAgents();
    faults = new FaultDesk(config, surroundings, sender);
    this.epochUs = epochUs;
    this.sender = sender;
    agreements = new Agreements(sender);
  }

  int runningCount() {
    return running.size();
  }

  void handle(Member member, ToChecker message, long nowUs) {
    if (member.hello == null) {
      if (message instanceof ToChecker.Hello hello) {
        join(member, hello, nowUs);
      } else if (message instanceof ToChecker.Command command) {
        faults.execute(member, command, running.values(), nowUs + epochUs);
      }
    } else if (message instanceof ToChecker.Claim claim) {
      agreements.claim(member, claim);
    } else if (message instanceof ToChecker.Ask ask) {
      agreements.ask(member, ask, nowUs);
    } else if (message instanceof ToChecker.Answer answer) {
      String peer = member.name;
      agreements.answer(
          member,
          answer,
          (asker, connection) -> post(asker, feed -> feed.confirmed(connection, peer), 0));
    } else if (!member.ended) {
      report(member, message);
    } else if (message instanceof Traffic) {
      surroundings.notice(
          "two running processes were named "
              + member.name
              + ", and the earlier one is ignored; give each its own node option");
    }
  }

  void setAside(Member member) {
    member.setAside = true;
    post(member, Feed::setAside, 0);
  }

  void died(Member member, long nowUs) {
    long timeUs = nowUs + epochUs;
    long clock = nextClock(timeUs);
    post(member, feed -> feed.died(clock, timeUs), 0);
    end(member);
  }

  void tick(long nowUs) {
    agreements.tick(nowUs);
    faults.tick(nowUs + epochUs);
  }

  void forget(Member member) {
    agreements.forget(member);
  }

  private void join(Member member, ToChecker.Hello hello, long nowUs) {
    String name = hello.named() ? hello.node() : uniqueName(hello.node());
    Member earlier = running.get(name);
    if (earlier != null) {
      died(earlier, nowUs);
    }
    member.hello = hello;
    member.name = name;
    member.isDead = surroundings.watch(hello);
    names.add(name);
    running.put(name, member);
    long timeUs = nowUs + epochUs;
    long clock = nextClock(timeUs);
    surroundings.post(
        sequencer ->
            member.feed = sequencer.start(name, hello.role(), hello.network(), clock, timeUs),
        TASK_BYTES);
    if (!hello.id().isEmpty()) {
      surroundings.post(sequencer -> sequencer.taps().identify(hello.id(), name), TASK_BYTES);
    }
    if (hello.late()) {
      post(member, Feed::joinedLate, 0);
      surroundings.notice(
          name + " was already running when it joined; what it did before is unknown");
    }
    sender.accept(
        member, new ToAgent.Welcome(name, clock, epochUs, config, faults.welcome(member, timeUs)));
  }

  private void report(Member member, ToChecker message) {
    member.setAside = false;
    post(
        member,
        feed -> feed.accept(message),
        message instanceof Traffic traffic ? traffic.content().remaining() : 0);
    if (message instanceof Traffic traffic) {
      highestClock = Math.max(highestClock, traffic.clock());
      if (traffic.is(Traffic.FAULT)) {
        faults.book.fired(traffic, member.name);
      }
    } else if (message instanceof ToChecker.Unfit unfit) {
      surroundings.notice(faults.book.describe(unfit));
    } else if (message instanceof ToChecker.Progress progress) {
      highestClock = Math.max(highestClock, progress.clock());
      if (highestClock - progress.clock() > CATCH_UP_LAG && member.stream.isFlushed()) {
        sender.accept(member, new ToAgent.CatchUp(highestClock));
      }
    } else if (message instanceof ToChecker.Blind blind && !blind.reason().isEmpty()) {
      surroundings.notice(member.name + ": " + blind.reason());
    } else if (message instanceof ToChecker.Opened opened && opened.adopted()) {
      surroundings.notice(
          member.name
              + " has connections from before it joined, which stay unstamped and unpaired");
    } else if (message instanceof ToChecker.Goodbye goodbye) {
      highestClock = Math.max(highestClock, goodbye.clock());
      end(member);
    }
  }

  private void end(Member member) {
    member.ended = true;
    running.remove(member.name, member);
  }

  private long nextClock(long timeUs) {
    highestClock = Math.max(highestClock + 1, timeUs);
    return highestClock;
  }

  private String uniqueName(String wanted) {
    String name = wanted;
    while (names.contains(name)) {
      name = wanted + "-" + lastSuffixes.merge(wanted, 2, (last, first) -> last + 1);
    }
    return name;
  }

  private void post(Member member, Consumer<Feed> work, int contentBytes) {
    surroundings.post(
        sequencer -> work.accept(requireNonNull(member.feed)), TASK_BYTES + contentBytes);
  }
}
