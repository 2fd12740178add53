package dev.overhear.internal.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.overhear.internal.it.harness.Checked;
import dev.overhear.internal.it.harness.Lab;
import dev.overhear.internal.it.harness.OtherEngines;
import dev.overhear.internal.it.harness.Product;
import dev.overhear.internal.it.harness.Programs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Unmodified releases of ZooKeeper and Kafka, with and without a published bug. */
class RealSystemsIT {
  @RegisterExtension final Lab lab = new Lab();

  @Test
  void zooKeeperKeepsItsPromisesThroughKills() throws IOException {
    Checked run = run("zookeeper", "3.9.6").exits(3);

    assertOnlyTailsAreInDoubt(run, "no_gaps", "no_lost_commit", "committed");
    assertThat(run.process().out()).contains("13 writes were acknowledged, and server 2 has 13");
  }

  @Test
  void zooKeeper4925IsCaught() throws IOException {
    Checked run = run("zookeeper", "3.9.3").exits(1);

    assertThat(run.violated()).containsExactlyInAnyOrder("no_gaps", "no_lost_commit");
    assertThat(run.witnesses("no_lost_commit"))
        .isNotEmpty()
        .allSatisfy(
            witness -> assertThat(witness).containsEntry("f", "zk2").containsEntry("type", 14));
    assertThat(run.process().out()).contains("13 writes were acknowledged, and server 2 has 8");
    OtherEngines.assertAgree(lab, run, Product.ROOT.resolve("samples/zookeeper/zookeeper.spec"));
  }

  @Test
  void kafkaKeepsItsPromisesThroughAFailover() throws IOException {
    assertOnlyTailsAreInDoubt(run("kafka", "4.4.0").exits(3), "elected", "resigns");
  }

  @Test
  void kafka15489IsCaught() throws IOException {
    Checked run = run("kafka", "3.6.2").exits(1);

    assertThat(run.violated()).containsExactly("resigns");
    String lastLeader = run.process().out().replaceFirst("(?s).*\\n(\\d) leads .*", "k$1");
    assertThat(run.witnesses("resigns"))
        .singleElement()
        .satisfies(witness -> assertThat(witness).containsEntry("l", lastLeader));
    OtherEngines.assertAgree(lab, run, Product.ROOT.resolve("samples/kafka/kafka.spec"));
  }

  private Checked run(String system, String release) throws IOException {
    Path folder = Product.ROOT.resolve("samples/" + system);
    return lab.run(
        Map.of(),
        List.of(
            "--config",
            folder.resolve("overhear.yaml"),
            "--spec",
            folder.resolve(system + ".spec")),
        Programs.sample(
            system,
            "--release",
            release,
            "--jvm-option",
            "-Doverhear.id={id}",
            "--jvm-option",
            "-Doverhear.eager=true"));
  }

  private static void assertOnlyTailsAreInDoubt(Checked run, String... holding) throws IOException {
    assertThat(run.verdicts().values()).isSubsetOf("holds", "inconclusive");
    assertThat(Stream.of(holding).map(run.verdicts()::get)).containsOnly("holds");
    assertThat(run.report().findValues("reasons").stream().flatMap(JsonNode::valueStream))
        .isNotEmpty()
        .allMatch(reason -> reason.asText().contains("died"));
    assertThat(run.trace().of("link-received"))
        .filteredOn(event -> event.get("peer").asText().matches("z?k\\d"))
        .isNotEmpty()
        .allMatch(event -> event.get("stamped").asBoolean());
  }
}
