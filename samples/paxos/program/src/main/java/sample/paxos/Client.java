package sample.paxos;

import java.io.IOException;
import java.util.Set;
import java.util.TreeSet;
import sample.shared.Arguments;
import sample.shared.Mesh;
import sample.shared.Message;

/** Gives each proposer another value, and asks again until each has told what was decided. */
public final class Client {
  private static final long RETRY_NANOS = 500_000_000;

  private Client() {}

  public static void main(String[] words) throws IOException {
    Mesh mesh = new Mesh(Arguments.parse(words));
    Set<String> undecided = new TreeSet<>(mesh.others("p"));
    while (!undecided.isEmpty()) {
      undecided.forEach(
          proposer ->
              mesh.send(
                  proposer,
                  Message.of("propose").with("value", proposer.equals("p1") ? "red" : "blue")));
      for (long startNs = System.nanoTime();
          !undecided.isEmpty() && System.nanoTime() - startNs < RETRY_NANOS; ) {
        mesh.receive()
            .filter(decision -> undecided.remove(decision.text("from")))
            .ifPresent(
                decision ->
                    System.out.println(
                        decision.text("from") + " decided " + decision.text("value")));
      }
    }
    mesh.serveUntilAllAreDone(message -> {});
  }
}
