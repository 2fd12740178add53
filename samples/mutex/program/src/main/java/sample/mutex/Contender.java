package sample.mutex;

import java.io.IOException;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import sample.shared.Arguments;
import sample.shared.Mesh;
import sample.shared.Message;

/**
 * Enters the critical section a few times. It may once its request is the earliest that it knows
 * of, and all others have acknowledged it.
 */
public final class Contender {
  private static final int ROUNDS = 3;
  private static final long IMPATIENCE_MILLIS = 1_000;

  private final Mesh mesh;
  private final List<String> others;
  private final Map<String, Integer> requests = new TreeMap<>();
  private final Set<String> acknowledged = new HashSet<>();
  private int clock;
  private int requestsHeard;

  private Contender(Mesh mesh) {
    this.mesh = mesh;
    others = mesh.others("p");
  }

  public static void main(String[] words) throws IOException, InterruptedException {
    Arguments arguments = Arguments.parse(words);
    Contender contender = new Contender(new Mesh(arguments));
    if (arguments.hasBug("impatient") && contender.mesh.name().equals("p3")) {
      contender.goLastWithoutWaiting();
    } else {
      for (int round = 0; round < ROUNDS; round++) {
        contender.takeTurn();
      }
    }
    contender.mesh.serveUntilAllAreDone(contender::handle);
  }

  private void takeTurn() throws IOException {
    int ticket = request();
    while (!acknowledged.containsAll(others) || !isFirst()) {
      mesh.receive().ifPresent(this::handle);
    }
    useResource(ticket);
  }

  /**
   * The bug: a second is taken as proof that the others have finished. It nearly always is true.
   */
  private void goLastWithoutWaiting() throws IOException, InterruptedException {
    while (requestsHeard < ROUNDS * others.size()) {
      mesh.receive().ifPresent(this::handle);
    }
    Thread.sleep(IMPATIENCE_MILLIS);
    useResource(request());
  }

  private int request() {
    int ticket = ++clock;
    requests.put(mesh.name(), ticket);
    acknowledged.clear();
    others.forEach(
        other ->
            mesh.send(other, Message.of("request").with("ticket", ticket).with("clock", clock)));
    return ticket;
  }

  // Of equal tickets, min keeps the first, and the map is sorted by name.
  private boolean isFirst() {
    return Collections.min(requests.entrySet(), Map.Entry.comparingByValue())
        .getKey()
        .equals(mesh.name());
  }

  private void useResource(int ticket) {
    mesh.send("resource", Message.of("enter").with("ticket", ticket));
    System.out.println(mesh.name() + " is in, with ticket " + ticket);
    mesh.send("resource", Message.of("exit").with("ticket", ticket));
    requests.remove(mesh.name());
    others.forEach(other -> mesh.send(other, Message.of("release").with("clock", ++clock)));
  }

  private void handle(Message message) {
    String from = message.text("from");
    clock = Math.max(clock, message.number("clock")) + 1;
    switch (message.type()) {
      case "request" -> {
        requestsHeard++;
        requests.put(from, message.number("ticket"));
        mesh.send(from, Message.of("ack").with("clock", clock));
      }
      case "ack" -> acknowledged.add(from);
      default -> requests.remove(from);
    }
  }
}
