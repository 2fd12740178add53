package dev.overhear.internal.benchmark;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs the benchmarks that the arguments name, or all but the soak. */
public final class Benchmarks {
  private interface Work {
    void run(Bench bench) throws IOException;
  }

  private Benchmarks() {}

  public static void main(String[] arguments) throws IOException {
    Map<String, Work> all = new LinkedHashMap<>();
    all.put("ping-pong", Overhead::pingPong);
    all.put("bulk", Overhead::bulk);
    all.put("http", Overhead::http);
    all.put("zookeeper", Overhead::zooKeeper);
    all.put("start-up", Overhead::startUp);
    all.put("esper", Offline::againstEsper);
    all.put("specs", Offline::otherSpecs);
    all.put("growth", Offline::growth);
    all.put("live", Live::throughput);
    all.put("latency", Live::latency);
    all.put("collector", Scaling::collector);
    all.put("flink", Scaling::againstCep);
    all.put("parts", Parts::run);
    List<String> names = List.copyOf(arguments.length > 0 ? List.of(arguments) : all.keySet());
    all.put("soak", Soak::run);
    if (!all.keySet().containsAll(names)) {
      System.err.println("the benchmarks are: " + String.join(", ", all.keySet()));
      System.exit(2);
    }
    for (String name : names) {
      System.out.println(name);
      try (Bench bench = new Bench()) {
        requireNonNull(all.get(name)).run(bench);
      }
    }
  }
}
