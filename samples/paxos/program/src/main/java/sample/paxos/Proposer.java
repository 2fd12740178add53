package sample.paxos;

import java.io.IOException;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import sample.shared.Arguments;
import sample.shared.Mesh;
import sample.shared.Message;

/**
 * Tries ever higher ballots until a majority accepts one. Messages may be lost, doubled or late.
 */
public final class Proposer {
  private static final int PROPOSERS = 2;
  private static final int MIN_PATIENCE_MILLIS = 200;

  private final Mesh mesh;
  private final List<String> acceptors;
  private final boolean forgetful;

  private Proposer(Mesh mesh, boolean forgetful) {
    this.mesh = mesh;
    this.forgetful = forgetful;
    acceptors = mesh.others("a");
  }

  public static void main(String[] words) throws IOException {
    Arguments arguments = Arguments.parse(words);
    Mesh mesh = new Mesh(arguments);
    Optional<Message> proposal = Optional.empty();
    while (proposal.isEmpty()) {
      proposal = mesh.receive();
    }
    Message decision =
        Message.of("decide")
            .with(
                "value",
                new Proposer(mesh, arguments.hasBug("forgetful"))
                    .decide(proposal.get().text("value")));
    mesh.send("client", decision);
    mesh.serveUntilAllAreDone(
        message -> {
          if (message.type().equals("propose")) {
            mesh.send("client", decision);
          }
        });
  }

  private String decide(String own) throws IOException {
    for (int ballot = Integer.parseInt(mesh.name().substring(1)); ; ballot += PROPOSERS) {
      Collection<Message> promises =
          askMajority(Message.of("prepare").with("ballot", ballot), "promise");
      // The bug: it pushes its own value, though another may have been chosen already.
      String value =
          promises.stream()
              .filter(promise -> promise.number("prior") > 0 && !forgetful)
              .max(Comparator.comparingInt(promise -> promise.number("prior")))
              .map(promise -> promise.text("value"))
              .orElse(own);
      if (!promises.isEmpty()
          && !askMajority(
                  Message.of("accept").with("ballot", ballot).with("value", value), "accepted")
              .isEmpty()) {
        return value;
      }
    }
  }

  /**
   * Returns the answers of a majority, or none. The wait is random, so that two proposers do not
   * duel for ever.
   */
  private Collection<Message> askMajority(Message request, String answerType) throws IOException {
    acceptors.forEach(acceptor -> mesh.send(acceptor, request));
    Map<String, Message> answers = new HashMap<>();
    long patienceNs =
        TimeUnit.MILLISECONDS.toNanos(
            ThreadLocalRandom.current().nextInt(MIN_PATIENCE_MILLIS, 3 * MIN_PATIENCE_MILLIS));
    for (long startNs = System.nanoTime(); System.nanoTime() - startNs < patienceNs; ) {
      mesh.receive()
          .filter(
              answer ->
                  answer.type().equals(answerType)
                      && answer.number("ballot") == request.number("ballot"))
          .ifPresent(answer -> answers.put(answer.text("from"), answer));
      if (answers.size() > acceptors.size() / 2) {
        return answers.values();
      }
    }
    return List.of();
  }
}
