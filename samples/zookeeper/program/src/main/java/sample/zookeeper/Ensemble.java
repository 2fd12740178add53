package sample.zookeeper;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.zookeeper.server.quorum.QuorumPeerMain;
import sample.shared.Arguments;
import sample.shared.Jvms;
import sample.shared.Site;

/** Three servers on loopback, with their data in a temporary folder. */
final class Ensemble implements AutoCloseable {
  private static final String CURRENT_RELEASE = "3.9.6";
  private static final int SERVERS = 3;
  private static final int ANSWER_MILLIS = 2_000;

  private final Jvms jvms;
  private final String classPath;
  private final Site site;
  private final Map<Integer, Process> running = new TreeMap<>();

  Ensemble(Arguments arguments) throws IOException {
    jvms = new Jvms(arguments);
    String release = arguments.get("--release", CURRENT_RELEASE);
    Path jar = Path.of(System.getProperty("java.class.path")).toAbsolutePath();
    if (!release.equals(CURRENT_RELEASE) && !Files.isDirectory(jar.resolveSibling(release))) {
      throw new IllegalArgumentException(
          "the release is " + CURRENT_RELEASE + " or 3.9.3, not " + release);
    }
    classPath =
        jar.resolveSibling(release) + "/*" + File.pathSeparator + jar.resolveSibling("lib") + "/*";
    site = new Site(3 * SERVERS);
  }

  String clientAddress(int server) {
    return site.address(server - 1);
  }

  /** Returns once all that run are serving. */
  void start(int... servers) throws IOException, InterruptedException {
    for (int server : servers) {
      running.put(
          server,
          jvms.launch(
              Map.of("name", "zk" + server, "role", "server"),
              List.of(
                  "-cp", classPath, QuorumPeerMain.class.getName(), configure(server).toString())));
    }
    awaitAgreement();
    System.out.println("started " + Arrays.toString(servers) + ": " + statuses("Mode"));
  }

  void kill(int server) throws InterruptedException {
    requireNonNull(running.remove(server)).destroyForcibly().waitFor();
    System.out.println("killed " + server);
  }

  /** Waits until all that run are serving, and have applied as many writes. */
  void awaitAgreement() throws IOException, InterruptedException {
    Site.await(
        "the servers to agree",
        running.values(),
        () -> !statuses("Mode").containsValue("") && isSettled());
  }

  int awaitLeaderOtherThan(int deposed) throws IOException, InterruptedException {
    Set<Integer> leaders = new TreeSet<>();
    Site.await(
        "a leader",
        running.values(),
        () -> {
          statuses("Mode")
              .forEach(
                  (server, mode) -> {
                    if (server != deposed && mode.equals("leader")) {
                      leaders.add(server);
                    }
                  });
          return !leaders.isEmpty();
        });
    return leaders.iterator().next();
  }

  @Override
  public void close() throws IOException {
    running.values().forEach(Process::destroy);
    running.values().forEach(process -> process.onExit().join());
    site.close();
  }

  // A leader that has had no write yet shows the start of its epoch, which no follower does.
  private boolean isSettled() {
    Set<String> zxids = Set.copyOf(statuses("Zxid").values());
    return zxids.size() == 1 || zxids.stream().anyMatch(zxid -> zxid.endsWith("00000000"));
  }

  private Path configure(int server) throws IOException {
    Path data = Files.createDirectories(site.file("zk" + server));
    Files.writeString(data.resolve("myid"), server + "\n");
    List<String> lines =
        new ArrayList<>(
            List.of(
                "tickTime=500",
                "initLimit=40",
                "syncLimit=10",
                "admin.enableServer=false",
                "forceSync=no",
                "preAllocSize=64",
                "dataDir=" + data,
                "clientPortAddress=" + Site.HOST.getHostAddress(),
                "clientPort=" + port(server, 0)));
    for (int other = 1; other <= SERVERS; other++) {
      lines.add(
          "server."
              + other
              + "="
              + Site.HOST.getHostAddress()
              + ":"
              + port(other, 1)
              + ":"
              + port(other, 2));
    }
    return Files.write(site.file("zk" + server + ".cfg"), lines);
  }

  private int port(int server, int purpose) {
    return site.port(purpose * SERVERS + server - 1);
  }

  /** One line of each running server's answer to {@code srvr}; empty where it is not serving. */
  private Map<Integer, String> statuses(String key) {
    Map<Integer, String> values = new TreeMap<>();
    for (int server : running.keySet()) {
      try (Socket socket = new Socket(Site.HOST, port(server, 0))) {
        socket.setSoTimeout(ANSWER_MILLIS);
        socket.getOutputStream().write("srvr".getBytes(UTF_8));
        Matcher line =
            Pattern.compile(key + ": (\\S+)")
                .matcher(new String(socket.getInputStream().readAllBytes(), UTF_8));
        values.put(server, line.find() ? line.group(1) : "");
      } catch (IOException notUpYet) {
        values.put(server, "");
      }
    }
    return values;
  }
}
