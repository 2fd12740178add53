package dev.overhear.internal.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.it.harness.Checked;
import dev.overhear.internal.it.harness.Child;
import dev.overhear.internal.it.harness.Lab;
import dev.overhear.internal.it.harness.Product;
import dev.overhear.internal.it.harness.Programs;
import dev.overhear.internal.it.harness.Served;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What faults bring out in the samples and in ZooKeeper. */
class FaultExperimentsIT {
  private static final Path PAXOS_SPEC = Product.ROOT.resolve("samples/paxos/paxos.spec");
  private static final Path PAXOS_FAULTS = Product.ROOT.resolve("samples/paxos/faults.yaml");

  @RegisterExtension final Lab lab = new Lab();

  /** The seeds lose a question or a reply, an outcome, and nothing. */
  @ParameterizedTest
  @CsvSource({"3, total", "1, L2 total", "5, ''"})
  void lossOnPollingBreaksLivenessAndNeverSafety(int seed, String timeouts) throws IOException {
    String spec = Files.readString(Product.POLLING.resolve("polling.spec"));
    Checked run =
        lab.run(
            Map.of(),
            List.of(
                "--config",
                Product.POLLING.resolve("lossy.yaml"),
                "--seed",
                seed,
                "--spec",
                lab.write("p.spec", timeouts.isEmpty() ? spec : spec.replace("60s", "10s"))),
            Programs.sample("polling", "--pollees", 3, "--rounds", 1));

    // Nobody sends anything again, so a run with a loss never ends by itself.
    List<String> expected = timeouts.isEmpty() ? List.of() : List.of(timeouts.split(" "));
    expected.forEach(property -> run.process().awaitOut("VIOLATED " + property));
    if (!expected.isEmpty()) {
      run.process().awaitOut("fault: drop ");
      run.process().terminate();
    }

    assertThat(run.exits(expected.isEmpty() ? 0 : 1).violated())
        .containsExactlyInAnyOrderElementsOf(expected);
    assertThat(run.trace().assertCausal().of("fault").isEmpty()).isEqualTo(expected.isEmpty());
  }

  @Test
  void duplicationExposesAPollerThatCountsReplies() throws IOException {
    Path config =
        lab.write(
            "d.yaml",
            "faults: {rules: [{action: duplicate, from: r1}, {action: delay, by: 1s, from: r2}]}");
    List<Object> options =
        List.of("--config", config, "--spec", Product.POLLING.resolve("polling.spec"));

    Checked counting =
        lab.run(
                Map.of(),
                options,
                Programs.sample("polling", "--pollees", 2, "--rounds", 1, "--bug", "counting"))
            .exits(1);
    lab.run(Map.of(), options, Programs.sample("polling", "--pollees", 2, "--rounds", 1)).exits(0);

    assertThat(counting.violated()).containsExactly("S1");
    assertThat(counting.witnesses("S1")).containsExactly(Map.of("p", "p", "id", 1, "r", "r2"));
    assertThat(counting.property("S1").at("/violations/0/faults").findValuesAsText("action"))
        .contains("duplicate");
  }

  @Test
  void paxosKeepsAgreementUnderTwentySeeds() throws IOException {
    Child search = searchPaxos();
    for (int seed = 1; seed <= 20; seed++) {
      search.awaitOut("seed " + seed + " \\(" + seed + " of 20\\): ");
    }

    assertThat(search.exits(0).out())
        .endsWith("no violation in 20 seeds\n")
        .doesNotContain(" 0 faults");
  }

  @Test
  void theSearchFindsBuggyPaxosAndPrintsACommandThatRepeatsIt() throws IOException {
    String out = searchPaxos("--bug", "forgetful").exits(1).out();

    assertThat(out)
        .contains("VIOLATED agreement", "fault: ")
        .containsPattern("To repeat it:\n  overhear run --seed \\d+ .* '-Doverhear.node=\\{name}'");
  }

  @Test
  void zooKeeperElectsAnotherLeaderAcrossAPartitionAndStaysSafe() throws IOException {
    Path folder = Product.ROOT.resolve("samples/zookeeper");
    Served checker =
        lab.serve(
            "--config",
            folder.resolve("overhear.yaml"),
            "--spec",
            folder.resolve("zookeeper.spec"));
    Child cluster =
        lab.start(
            Programs.sample(
                "zookeeper",
                "--scenario",
                "failover",
                "--jvm-option",
                checker.agent("{name}") + ",allow-faults=true,eager=true"));
    String leader = cluster.awaitOut("server (\\d) leads");

    checker.fault("add", "partition", "--between", "zk" + leader).exits(0);
    assertThat(cluster.awaitOut("server (\\d) has taken over")).isNotEqualTo(leader);
    checker.fault("remove", 1).exits(0);

    assertThat(cluster.exits(0).out())
        .contains("6 writes were acknowledged, and server " + leader + " has 6");
    Checked checked = checker.stop(0);
    assertThat(checked.verdicts().values()).hasSize(5).containsOnly("holds");
    assertThat(checked.report().at("/faults/rules/0/fired").asInt()).isPositive();
  }

  private Child searchPaxos(Object... arguments) throws IOException {
    return lab.overhear(
        "run",
        "--seeds",
        "1..20",
        "--config",
        PAXOS_FAULTS,
        "--spec",
        PAXOS_SPEC,
        "--",
        Programs.sample("paxos", arguments).words());
  }
}
