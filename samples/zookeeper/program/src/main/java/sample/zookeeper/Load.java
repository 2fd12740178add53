package sample.zookeeper;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import org.apache.zookeeper.CreateMode;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.ZooDefs;
import org.apache.zookeeper.ZooKeeper;

/**
 * Keeps many writes in flight. For each line on stdin it writes for that many milliseconds, and
 * prints how many writes were acknowledged and in how many nanoseconds.
 */
final class Load {
  private static final int IN_FLIGHT = 200;
  private static final int SESSION_MILLIS = 10_000;
  private static final int VALUE_BYTES = 100;

  private Load() {}

  static void run(Ensemble ensemble) throws IOException, InterruptedException, KeeperException {
    ensemble.start(1, 2, 3);
    ZooKeeper session =
        new ZooKeeper(
            ensemble.clientAddress(ensemble.awaitLeaderOtherThan(0)), SESSION_MILLIS, event -> {});
    try {
      session.create("/load", new byte[0], ZooDefs.Ids.OPEN_ACL_UNSAFE, CreateMode.PERSISTENT);
      BufferedReader commands = new BufferedReader(new InputStreamReader(System.in, UTF_8));
      for (String line = commands.readLine(); line != null; line = commands.readLine()) {
        write(session, TimeUnit.MILLISECONDS.toNanos(Long.parseLong(line)));
      }
    } finally {
      session.close();
    }
  }

  private static void write(ZooKeeper session, long spanNs) throws InterruptedException {
    Semaphore room = new Semaphore(IN_FLIGHT);
    LongAdder acknowledged = new LongAdder();
    long startNs = System.nanoTime();
    while (System.nanoTime() - startNs < spanNs) {
      room.acquire();
      session.setData(
          "/load",
          new byte[VALUE_BYTES],
          -1,
          (code, path, context, stat) -> {
            acknowledged.add(code == 0 ? 1 : 0);
            room.release();
          },
          null);
    }
    room.acquire(IN_FLIGHT);
    System.out.println(acknowledged + " " + (System.nanoTime() - startNs));
  }
}
