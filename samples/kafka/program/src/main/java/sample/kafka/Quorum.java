package sample.kafka;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sample.shared.Arguments;
import sample.shared.Jvms;
import sample.shared.Site;

/** Three KRaft controllers on loopback. */
final class Quorum implements AutoCloseable {
  static final List<Integer> IDS = List.of(1, 2, 3);

  private static final String CURRENT_RELEASE = "4.4.0";
  private static final String CLUSTER_ID = "c2FtcGxlLWNsdXN0ZXItMQ";
  private static final String LOG = "__cluster_metadata-0/";
  private static final Pattern LEADER = Pattern.compile("\"leaderId\":(\\d+)");
  private static final int NOBODY = -1;

  private final Jvms jvms;
  private final String classPath;
  private final Site site;
  private final Map<Integer, Process> running = new TreeMap<>();

  Quorum(Arguments arguments) throws IOException {
    jvms = new Jvms(arguments);
    String release = arguments.get("--release", CURRENT_RELEASE);
    Path libraries =
        Path.of(System.getProperty("java.class.path"))
            .toAbsolutePath()
            .resolveSibling(
                release.equals(CURRENT_RELEASE) ? "lib" : "../../" + release + "/target/lib");
    if (!Files.isDirectory(libraries)) {
      throw new IllegalArgumentException(
          "the release is " + CURRENT_RELEASE + " or 3.6.2, not " + release);
    }
    classPath = libraries + "/*";
    site = new Site(IDS.size());
  }

  void format() throws IOException, InterruptedException {
    List<Process> tools = new ArrayList<>();
    for (int id : IDS) {
      tools.add(
          launch(
              "format" + id,
              "tool",
              id,
              "kafka.tools.StorageTool",
              "format",
              "--cluster-id",
              CLUSTER_ID,
              "--config",
              configure(id)));
    }
    for (Process tool : tools) {
      if (tool.waitFor() != 0) {
        throw new IOException("formatting failed");
      }
    }
  }

  void start(List<Integer> ids) throws IOException {
    for (int id : ids) {
      running.put(id, launch("k" + id, "controller", id, "kafka.Kafka", configure(id)));
    }
    System.out.println("started " + ids);
  }

  void kill(int id) throws InterruptedException {
    requireNonNull(running.remove(id)).destroyForcibly().waitFor();
    System.out.println("killed " + id);
  }

  /** Waits until all that run follow one of them, and their logs have gone on growing. */
  int awaitLeader() throws IOException, InterruptedException {
    int leader;
    do {
      Site.await("a leader", running.values(), () -> agreedLeader() != NOBODY);
      leader = agreedLeader();
      // An idle leader appends a record twice a second.
      for (int round = 0; round < 2; round++) {
        long longest = running.keySet().stream().mapToLong(this::logLength).max().orElseThrow();
        Site.await(
            "the logs to grow",
            running.values(),
            () -> running.keySet().stream().allMatch(id -> logLength(id) > longest));
      }
    } while (leader == NOBODY || leader != agreedLeader());
    System.out.println(leader + " leads " + running.keySet());
    return leader;
  }

  @Override
  public void close() throws IOException {
    running.values().forEach(process -> process.destroyForcibly().onExit().join());
    site.close();
  }

  private Process launch(String name, String role, int id, String... words) throws IOException {
    // A controller sets 128 MB aside for cleaning its log.
    return jvms.launch(
        Map.of("name", name, "role", role, "id", String.valueOf(id)),
        Stream.concat(Stream.of("-Xmx512m", "-cp", classPath), Stream.of(words)).toList());
  }

  private String configure(int id) throws IOException {
    String voters =
        IDS.stream()
            .map(voter -> voter + "@" + site.address(voter - 1))
            .collect(Collectors.joining(","));
    return Files.write(
            site.file(id + ".properties"),
            List.of(
                "process.roles=controller",
                "node.id=" + id,
                "controller.quorum.voters=" + voters,
                "controller.quorum.fetch.timeout.ms=2000",
                "controller.listener.names=CONTROLLER",
                "listeners=CONTROLLER://" + site.address(id - 1),
                "log.dirs=" + site.file("data" + id)))
        .toString();
  }

  private int agreedLeader() {
    List<Integer> views = running.keySet().stream().map(this::leaderSeenBy).distinct().toList();
    return views.size() == 1 && running.containsKey(views.get(0)) ? views.get(0) : NOBODY;
  }

  private int leaderSeenBy(int id) {
    try {
      Matcher leader =
          LEADER.matcher(Files.readString(site.file("data" + id).resolve(LOG + "quorum-state")));
      return leader.find() ? Integer.parseInt(leader.group(1)) : NOBODY;
    } catch (IOException notWrittenYet) {
      return NOBODY;
    }
  }

  private long logLength(int id) {
    return site.file("data" + id).resolve(LOG + "0".repeat(20) + ".log").toFile().length();
  }
}
