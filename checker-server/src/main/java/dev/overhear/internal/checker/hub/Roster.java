package dev.overhear.internal.checker.hub;

import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.order.IntakeWriter;
import dev.overhear.internal.checker.order.Roll;
import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.protocol.message.AgentConfig;
import dev.overhear.internal.protocol.message.Kin;
import dev.overhear.internal.protocol.message.Outgoing;
import dev.overhear.internal.protocol.message.ToAgent;
import dev.overhear.internal.protocol.message.ToChecker;
import dev.overhear.internal.protocol.message.Traffic;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Acts on the agents' messages: who has joined under which name, and who has gone. */
final class Roster {
  private static final long CATCH_UP_LAG = 50_000;
  private static final long SILENT_US = 5_000_000;
  private static final long SILENT_WHILE_DRAINING_US = 2_000_000;

  /** By then, all that a dead process had sent has been read. */
  private static final long DEATH_CHECK_US = 150_000;

  private static final long GIVE_UP_US = 24 * 3_600_000_000L;

  final FaultDesk faults;
  final IntakeWriter intake = new IntakeWriter();
  long rejectedByAgents;

  private final Surroundings surroundings;
  private final AgentConfig config;
  private final long epochUs;
  private final BiConsumer<Member, Outgoing> sender;
  private final Children children;
  private final Relative parent;
  private final Agreements agreements;
  private final Map<String, Attendee> running = new LinkedHashMap<>();
  private final Names names;
  private long highestClock;

  private long silentUs = SILENT_US;

  Roster(
      Surroundings surroundings,
      Config config,
      Roll roll,
      long epochUs,
      BiConsumer<Member, Outgoing> sender) {
    this.surroundings = surroundings;
    this.config = config.forAgents();
    this.epochUs = epochUs;
    this.sender = sender;
    faults = new FaultDesk(config, surroundings, sender::accept);
    Tree tree = surroundings.tree();
    children = new Children(surroundings, intake, epochUs, sender);
    parent = tree::tellParent;
    agreements =
        new Agreements(
            this::send,
            () ->
                Stream.concat(
                        children.relatives().stream(),
                        tree.hasParent() ? Stream.of(parent) : Stream.empty())
                    .toList(),
            intake);
    names = new Names(roll.names(), tree.name().isEmpty() ? "" : "@" + tree.name());
    highestClock = roll.highestClock();
    for (Roll.Attendee absent : roll.running()) {
      Attendee attendee =
          new Attendee(absent.token(), absent.name(), absent.hello(), roll.latestUs());
      attendee.reports = absent.reports();
      running.put(attendee.name, attendee);
    }
    agreements.allHeard = running.isEmpty();
    intake.resume(epochUs);
    intake.named(tree.name());
  }

  List<HubStatus.Agent> agents(long nowUs) {
    return running.values().stream()
        .map(
            agent ->
                new HubStatus.Agent(
                    agent.name, Math.max(0, nowUs + epochUs - agent.promisedUs), agent.setAside))
        .toList();
  }

  void startDraining() {
    silentUs = SILENT_WHILE_DRAINING_US;
  }

  /** Throws what {@link ToChecker#read} does, for a message that is malformed. */
  void handle(Member link, ByteBuffer bytes, long nowUs) {
    Attendee agent = link.attendee;
    if (agent == null && Kin.isKin(bytes)) {
      children.handle(link, Kin.read(bytes), agreements, nowUs);
      agreements.allHeard &= children.areAllBack(nowUs);
      return;
    } else if (agent == null) {
      ToChecker message = ToChecker.read(bytes);
      if (message instanceof ToChecker.Hello hello) {
        greet(link, hello, nowUs);
      } else if (message instanceof ToChecker.Command command) {
        faults.execute(link, command, running.values(), nowUs + epochUs);
      }
      return;
    }
    agent.quietUs = 0;
    if (!ToChecker.isReport(bytes)) {
      negotiate(agent, ToChecker.read(bytes), nowUs);
    } else if (!agent.ended) {
      report(agent, bytes);
    } else if (Traffic.isTraffic(bytes)) {
      surroundings.notice(
          "two running processes were named "
              + agent.name
              + ", and the earlier one is ignored; give each its own node option");
    }
  }

  void tick(long nowUs, long elapsedUs) {
    agreements.tick(nowUs);
    faults.tick(nowUs + epochUs);
    if (silentUs == SILENT_WHILE_DRAINING_US) {
      children.setAsideTheQuiet(silentUs);
    }
    agreements.allHeard = children.areAllBack(nowUs);
    for (Attendee agent : List.copyOf(running.values())) {
      agent.quietUs += elapsedUs;
      agreements.allHeard &= agent.link != null && !Agreements.isGone(agent);
      if (agent.quietUs > GIVE_UP_US
          || (agent.quietUs > DEATH_CHECK_US && agent.isDead.getAsBoolean())) {
        died(agent, nowUs);
      } else if (agent.quietUs > silentUs) {
        setAside(agent);
      }
    }
  }

  void fromParent(Kin message, long nowUs) {
    agreements.heard(parent, message, nowUs);
  }

  void setAside(Attendee agent) {
    if (!agent.setAside && !agent.ended) {
      agent.setAside = true;
      intake.setAside(agent.token);
    }
  }

  private void greet(Member link, ToChecker.Hello hello, long nowUs) {
    Attendee agent =
        hello.token() == 0
            ? null
            : running.values().stream()
                .filter(known -> known.token == hello.token())
                .findFirst()
                .orElse(null);
    agent = agent != null ? agent : join(link.id.number(), hello, nowUs);
    if (agent == null) {
      return;
    }
    if (agent.token == hello.token() && agent.reports < hello.acknowledged()) {
      intake.skipped(agent.token, hello.acknowledged());
      agent.reports = hello.acknowledged();
    }
    if (agent.link != null) {
      agent.link.attendee = null;
    }
    agent.link = link;
    link.attendee = agent;
    agent.quietUs = 0;
    sender.accept(
        link,
        new ToAgent.Welcome(
            agent.name,
            agent.token,
            agent.reports,
            highestClock,
            epochUs,
            config,
            faults.welcome(agent, nowUs + epochUs)));
  }

  private @Nullable Attendee join(long token, ToChecker.Hello hello, long nowUs) {
    String name = names.claim(hello);
    if (name == null) {
      surroundings.notice(
          "nodes are refused, since there have been "
              + Words.count(Names.MAX_NAMES, "name")
              + "; give restarted nodes their old names");
      return null;
    }
    Attendee earlier = running.get(name);
    if (earlier != null) {
      died(earlier, nowUs);
    }
    Attendee agent = new Attendee(token, name, hello, nowUs + epochUs);
    agent.isDead = surroundings.watch(hello);
    running.put(name, agent);
    intake.join(token, hello, name, nextClock(nowUs + epochUs), nowUs + epochUs);
    if (hello.late()) {
      surroundings.notice(
          name + " was already running when it joined; what it did before is unknown");
    }
    return agent;
  }

  private void negotiate(Attendee agent, ToChecker message, long nowUs) {
    if (message instanceof ToChecker.Claim claim) {
      agreements.claim(agent, claim);
    } else if (message instanceof ToChecker.Ask ask) {
      agreements.ask(agent, ask, nowUs);
    } else if (message instanceof ToChecker.Answer answer) {
      agreements.answer(agent, answer);
    }
  }

  /** Traffic is passed on as it came, and parsed on the checking thread. */
  private void report(Attendee agent, ByteBuffer bytes) {
    boolean plain = Traffic.isOrdinary(bytes);
    ToChecker message = plain ? null : ToChecker.read(bytes.duplicate());
    highestClock = Math.max(highestClock, plain ? Traffic.checkedClock(bytes) : 0);
    agent.setAside = false;
    agent.reports++;
    intake.report(agent.token, bytes);
    if (message != null) {
      takeNote(agent, message);
    }
  }

  private void takeNote(Attendee agent, ToChecker message) {
    if (message instanceof ToChecker.Progress progress) {
      highestClock = Math.max(highestClock, progress.clock());
      agent.promisedUs = progress.timeUs();
      if (highestClock - progress.clock() > CATCH_UP_LAG && agent.isUpToDate()) {
        send(agent, new ToAgent.CatchUp(highestClock));
      }
    } else if (message instanceof Traffic fault) {
      highestClock = Math.max(highestClock, fault.clock());
      faults.book.fired(fault, agent.name);
    } else if (message instanceof ToChecker.Unfit unfit) {
      surroundings.notice(faults.book.describe(unfit));
    } else if (message instanceof ToChecker.Rejected rejected) {
      rejectedByAgents += rejected.datagrams();
    } else if (message instanceof ToChecker.Blind blind && !blind.reason().isEmpty()) {
      surroundings.notice(agent.name + ": " + blind.reason());
    } else if (message instanceof ToChecker.Opened opened && opened.adopted()) {
      surroundings.notice(
          agent.name + " has connections from before it joined, which stay unstamped and unpaired");
    } else if (message instanceof ToChecker.Goodbye goodbye) {
      highestClock = Math.max(highestClock, goodbye.clock());
      end(agent);
    }
  }

  private void died(Attendee agent, long nowUs) {
    intake.died(agent.token, nextClock(nowUs + epochUs), nowUs + epochUs);
    end(agent);
  }

  private void end(Attendee agent) {
    agent.ended = true;
    running.remove(agent.name, agent);
    names.release(agent);
    agreements.forget(agent);
  }

  private long nextClock(long timeUs) {
    highestClock = Math.max(highestClock + 1, timeUs);
    return highestClock;
  }

  private void send(Attendee agent, ToAgent message) {
    if (agent.link != null) {
      sender.accept(agent.link, message);
    }
  }
}
