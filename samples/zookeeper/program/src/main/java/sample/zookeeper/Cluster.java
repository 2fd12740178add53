package sample.zookeeper;

import java.io.IOException;
import org.apache.zookeeper.CreateMode;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.ZooDefs;
import org.apache.zookeeper.ZooKeeper;
import sample.shared.Arguments;

/**
 * Writes to an ensemble while its servers die and return, so that one which has just caught up
 * comes to lead one which is behind.
 */
public final class Cluster {
  private static final int SESSION_MILLIS = 10_000;

  private final Ensemble ensemble;
  private int written;

  private Cluster(Ensemble ensemble) {
    this.ensemble = ensemble;
  }

  public static void main(String[] words) throws Exception {
    try (Ensemble ensemble = new Ensemble(Arguments.parse(words, "--release"))) {
      new Cluster(ensemble).run();
    }
  }

  private void run() throws IOException, InterruptedException, KeeperException {
    ensemble.start(2, 3);
    ensemble.start(1);
    write(3);
    ensemble.kill(1);
    write(5);
    ensemble.start(1);
    ensemble.kill(2);
    write(5);
    ensemble.kill(3);
    ensemble.start(2);
    int found =
        withSession(
            2,
            session ->
                session.getChildren("/", false).stream()
                    .filter(name -> name.startsWith("item"))
                    .count());
    System.out.println(written + " writes were acknowledged, and server 2 has " + found);
  }

  private void write(int count) throws IOException, InterruptedException, KeeperException {
    written +=
        withSession(
            3,
            session -> {
              for (int i = 0; i < count; i++) {
                session.create(
                    "/item",
                    new byte[0],
                    ZooDefs.Ids.OPEN_ACL_UNSAFE,
                    CreateMode.PERSISTENT_SEQUENTIAL);
              }
              return count;
            });
    ensemble.awaitAgreement();
  }

  private interface Work {
    long on(ZooKeeper session) throws InterruptedException, KeeperException;
  }

  private int withSession(int server, Work work)
      throws IOException, InterruptedException, KeeperException {
    ZooKeeper session = new ZooKeeper(ensemble.clientAddress(server), SESSION_MILLIS, event -> {});
    try {
      return (int) work.on(session);
    } finally {
      session.close();
    }
  }
}
