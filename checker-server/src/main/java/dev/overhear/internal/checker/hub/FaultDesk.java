package dev.overhear.internal.checker.hub;

import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.config.FaultReader;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.protocol.message.ToAgent;
import dev.overhear.internal.protocol.message.ToChecker;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;

/** Hands the fault rules to the agents, and takes the users' changes to them. */
final class FaultDesk {
  private static final long PATIENCE_US = 2_000_000;

  /**
   * It waits until the agents have the change, so that a script's next step meets the new rules.
   */
  private record Answer(Member user, List<String> lines, Set<Attendee> awaited, long sinceUs) {}

  final FaultBook book;
  private final Surroundings surroundings;
  private final BiConsumer<Member, ToAgent> sender;
  private final List<Answer> answers = new ArrayList<>();

  FaultDesk(Config config, Surroundings surroundings, BiConsumer<Member, ToAgent> sender) {
    book = new FaultBook(config);
    this.surroundings = surroundings;
    this.sender = sender;
  }

  /** The rules that a node starts with. */
  ToAgent.Faults welcome(Attendee member, long timeUs) {
    book.joined(member.party(), timeUs);
    ToAgent.Faults rules = book.rulesFor(member.party(), timeUs);
    return refusal(member, rules).isEmpty() ? rules : ToAgent.Faults.NONE;
  }

  void execute(Member user, ToChecker.Command command, Collection<Attendee> agents, long timeUs) {
    try {
      List<String> lines = new ArrayList<>(book.execute(command, timeUs));
      Set<Attendee> awaited = new HashSet<>();
      for (Attendee agent : command.verb().equals("list") ? List.<Attendee>of() : agents) {
        ToAgent.Faults rules = book.rulesFor(agent.party(), timeUs);
        refusal(agent, rules)
            .filter(line -> lines.size() < FaultReader.MAX_RULES)
            .ifPresent(lines::add);
        if (agent.hello.allowsFaults() && agent.link != null) {
          sender.accept(agent.link, rules);
          awaited.add(agent);
        }
      }
      answers.add(new Answer(user, lines, awaited, timeUs));
    } catch (InputException e) {
      sender.accept(user, new ToAgent.Outcome(false, List.of(String.valueOf(e.getMessage()))));
    }
  }

  void tick(long timeUs) {
    for (Iterator<Answer> open = answers.iterator(); open.hasNext(); ) {
      Answer answer = open.next();
      answer.awaited().removeIf(agent -> agent.ended || agent.isUpToDate());
      if (answer.awaited().isEmpty() || timeUs - answer.sinceUs() > PATIENCE_US) {
        answer.awaited().stream()
            .limit(FaultReader.MAX_RULES)
            .forEach(agent -> answer.lines().add(agent.name + " has not confirmed the change"));
        sender.accept(answer.user(), new ToAgent.Outcome(true, answer.lines()));
        open.remove();
      }
    }
  }

  private Optional<String> refusal(Attendee member, ToAgent.Faults rules) {
    if (member.hello.allowsFaults() || rules.rules().isEmpty()) {
      return Optional.empty();
    }
    String line = member.name + " refuses faults: its agent was started without allow-faults=true";
    surroundings.notice(line);
    return Optional.of(line);
  }
}
