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
    Arguments arguments = Arguments.parse(words, "--release", "--scenario");
    try (Ensemble ensemble = new Ensemble(arguments)) {
      switch (arguments.get("--scenario", "kills")) {
        case "kills" -> new Cluster(ensemble).kills();
        case "failover" -> new Cluster(ensemble).failover();
        case "load" -> Load.run(ensemble);
        default -> throw new IllegalArgumentException("the scenario is kills, failover or load");
      }
    }
  }

  /** Waits for something outside to depose the leader, and later to let it back in. */
  private void failover() throws IOException, InterruptedException, KeeperException {
    ensemble.start(1, 2, 3);
    int first = ensemble.awaitLeaderOtherThan(0);
    write(first, 3);
    ensemble.awaitAgreement();
    System.out.println("server " + first + " leads");
    int second = ensemble.awaitLeaderOtherThan(first);
    write(second, 3);
    System.out.println("server " + second + " has taken over");
    ensemble.awaitAgreement();
    countAt(first);
  }

  private void kills() throws IOException, InterruptedException, KeeperException {
    ensemble.start(2, 3);
    ensemble.start(1);
    writeToAll(3);
    ensemble.kill(1);
    writeToAll(5);
    ensemble.start(1);
    ensemble.kill(2);
    writeToAll(5);
    ensemble.kill(3);
    ensemble.start(2);
    countAt(2);
  }

  private void countAt(int server) throws IOException, InterruptedException, KeeperException {
    int found =
        withSession(
            server,
            session ->
                session.getChildren("/", false).stream()
                    .filter(name -> name.startsWith("item"))
                    .count());
    System.out.println(
        written + " writes were acknowledged, and server " + server + " has " + found);
  }

  private void writeToAll(int count) throws IOException, InterruptedException, KeeperException {
    write(3, count);
    ensemble.awaitAgreement();
  }

  private void write(int server, int count)
      throws IOException, InterruptedException, KeeperException {
    written +=
        withSession(
            server,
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
