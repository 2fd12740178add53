package sample.polling;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import sample.shared.Message;

/** Waits for its pollees to connect, and then polls them for some rounds. */
public final class Poller implements Transport.Listener {
  private final Settings settings;
  private final CountDownLatch departures;
  private final List<Transport.Peer> pollees = new ArrayList<>();
  private final Map<Transport.Peer, Message> replies = new HashMap<>();
  private int replyCount;
  private int round;

  private Poller(Settings settings) {
    this.settings = settings;
    departures = new CountDownLatch(settings.pollees());
  }

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Settings settings = Settings.parse(arguments);
    Poller poller = new Poller(settings);
    System.out.println("port " + settings.transport().listen(settings.port(), poller));
    poller.departures.await();
  }

  @Override
  public synchronized void connected(Transport.Peer pollee) {
    pollees.add(pollee);
    if (pollees.size() == settings.pollees()) {
      nextRound();
    }
  }

  @Override
  public synchronized void received(Transport.Peer pollee, Message reply) {
    if (reply.number("id") != round) {
      return;
    }
    replies.put(pollee, reply);
    replyCount++;
    Bug bug = settings.bugIn(round);
    int heard = bug == Bug.DUPLICATE_REPLY || bug == Bug.COUNTING ? replyCount : replies.size();
    if (heard == pollees.size()) {
      announceOutcome();
      nextRound();
    }
  }

  @Override
  public void closed() {
    departures.countDown();
  }

  private void nextRound() {
    replies.clear();
    replyCount = 0;
    if (++round <= settings.rounds()) {
      pollees.forEach(
          pollee ->
              pollee.send(
                  Message.of("question").with("id", round).with("text", "Did you attend RV?")));
    }
  }

  private void announceOutcome() {
    int yes =
        (int) replies.values().stream().filter(reply -> reply.text("vote").equals("Y")).count();
    System.out.println("question " + round + ": " + yes + " of " + pollees.size() + " said yes");
    for (Transport.Peer pollee : pollees) {
      Message reply = replies.get(pollee);
      boolean misled =
          settings.bugIn(round) == Bug.WRONG_OUTCOME
              && reply != null
              && reply.text("voter").equals("r5");
      pollee.send(Message.of("outcome").with("id", round).with("value", misled ? yes + 1 : yes));
    }
  }
}
