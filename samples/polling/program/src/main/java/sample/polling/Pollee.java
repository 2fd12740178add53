package sample.polling;

import java.io.IOException;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import sample.shared.Message;

/** Replies to each question, and exits after the last outcome. */
public final class Pollee implements Transport.Listener {
  private static final long STALL_MILLIS = 4_000;

  private final Settings settings;
  private final String name;
  private final CountDownLatch done = new CountDownLatch(1);

  private Pollee(Settings settings) {
    this.settings = settings;
    name = settings.name();
  }

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Settings settings = Settings.parse(arguments);
    Pollee pollee = new Pollee(settings);
    settings.transport().connect(settings.port(), pollee);
    pollee.done.await();
  }

  @Override
  public void received(Transport.Peer poller, Message message) {
    int id = message.number("id");
    Bug bug = settings.bugIn(id);
    boolean late = bug == Bug.DUPLICATE_REPLY && name.equals("r3");
    boolean asked = message.type().equals("question");
    // The late pollee gets round to its reply only when the outcome is there.
    if (asked != late) {
      reply(poller, id, bug);
    }
    if (!asked && id == settings.rounds()) {
      done.countDown();
    }
  }

  @Override
  public void closed() {
    done.countDown();
  }

  private void reply(Transport.Peer poller, int id, Bug bug) {
    String vote = new Random((name + id).hashCode()).nextInt(3) > 0 ? "Y" : "N";
    Message reply = Message.of("reply").with("id", id).with("voter", name).with("vote", vote);
    poller.send(reply);
    if (bug == Bug.DUPLICATE_REPLY && name.equals("r2")) {
      poller.send(reply);
    } else if (bug == Bug.STALL && name.equals("r7")) {
      stall();
    } else if (bug == Bug.QUIT && name.equals("r7")) {
      System.exit(0);
    }
  }

  private static void stall() {
    try {
      Thread.sleep(STALL_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
