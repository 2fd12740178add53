package sample.kafka;

import java.io.IOException;
import java.util.List;
import sample.shared.Arguments;

/** Kills and restarts a quorum's leader, and then leaves the new one without followers. */
public final class Cluster {
  /** Well over the 1.5 fetch timeouts after which a lone leader should resign. */
  private static final long ISOLATION_MILLIS = 7_000;

  private Cluster() {}

  public static void main(String[] words) throws IOException, InterruptedException {
    try (Quorum quorum = new Quorum(Arguments.parse(words, "--release"))) {
      quorum.format();
      quorum.start(Quorum.IDS);
      int first = quorum.awaitLeader();
      quorum.kill(first);
      quorum.awaitLeader();
      quorum.start(List.of(first));
      int leader = quorum.awaitLeader();
      for (int id : Quorum.IDS) {
        if (id != leader) {
          quorum.kill(id);
        }
      }
      Thread.sleep(ISOLATION_MILLIS);
      quorum.kill(leader);
    }
  }
}
