package dev.overhear.internal.it.harness;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.engine.Monitor;
import dev.overhear.internal.checker.order.Sequencer;
import dev.overhear.internal.checker.relay.Needs;
import dev.overhear.internal.checker.relay.Packer;
import dev.overhear.internal.checker.relay.Parcel;
import dev.overhear.internal.checker.relay.Sieve;
import dev.overhear.internal.checker.report.ReportCodec;
import dev.overhear.internal.checker.spec.SpecLoader;
import dev.overhear.internal.checker.store.StoredTrace;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceSink;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.property.internal.Definition;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Gives a run's recording to a parent through two children, and to Flink. Both must find what a
 * single checker does.
 */
public final class OtherEngines {
  private OtherEngines() {}

  public static void assertAgree(Lab lab, Checked run, Path spec) throws IOException {
    List<Definition> properties =
        new SpecLoader().load(spec).stream().<Definition>map(SpecLoader.Stated::property).toList();
    Monitor single = monitorOf(properties);
    play(run, single);
    Map<String, Object> expected =
        findingsOf(
            new ObjectMapper().readTree(ReportCodec.write(single.finish(), Integer.MAX_VALUE)));

    Checked flink = new Checked(lab);
    flink
        .by(
            lab.overhear(
                "check",
                run.recording(),
                "--spec",
                spec,
                "--engine",
                "flink",
                "--parallelism",
                2,
                flink.options()))
        .exits(run.process().awaitExit());

    assertThat(findingsOf(flink.report())).isEqualTo(expected);
    assertThat(flink.report().get("nodes")).isEqualTo(run.report().get("nodes"));
    assertThat(
            findingsOf(
                new ObjectMapper()
                    .readTree(
                        ReportCodec.write(throughChildren(run, properties), Integer.MAX_VALUE))))
        .isEqualTo(expected);
  }

  /** Each property's verdict and witnesses. */
  public static Map<String, Object> findingsOf(JsonNode report) {
    return report
        .get("properties")
        .valueStream()
        .collect(
            Collectors.toMap(
                property -> property.get("name").asText(),
                property ->
                    List.of(property.get("verdict"), Set.copyOf(property.findValues("witness")))));
  }

  /** Every other node goes to the second checker. */
  public static List<Parcel> parcelsOf(Checked run) {
    List<Parcel> parcels = new ArrayList<>();
    List<Packer> packers =
        Stream.of("one", "two")
            .map(name -> new Packer(name, 0, (parcel, events) -> parcels.add(parcel)))
            .toList();
    List<String> nodes = new ArrayList<>();
    play(
        run,
        new TraceSink() {
          @Override
          public void declare(String node) {
            nodes.add(node);
          }

          @Override
          public void accept(TraceEntry entry) {
            packers.get(nodes.indexOf(entry.node()) % 2).accept(entry);
          }

          @Override
          public void advance(long timeUs) {
            packers.forEach(packer -> packer.advance(timeUs));
          }
        });
    packers.forEach(Packer::finish);
    return parcels;
  }

  private static Report throughChildren(Checked run, List<Definition> properties) {
    Monitor parent = monitorOf(properties);
    Sequencer sequencer = new Sequencer(Config.DEFAULT, parent, Long.MAX_VALUE);
    Map<String, Sieve> sieves = new HashMap<>();
    List<Parcel> parcels = parcelsOf(run);
    parcels.forEach(
        parcel ->
            sequencer
                .relays()
                .accept(
                    sieves
                        .computeIfAbsent(parcel.source(), source -> new Sieve(Needs.of(properties)))
                        .sift(parcel)));
    sequencer.finish(parcels.get(parcels.size() - 1).span().floorUs());
    return parent.finish();
  }

  private static Monitor monitorOf(List<Definition> properties) {
    Monitor monitor = new Monitor(Long.MAX_VALUE, (property, description, violation) -> {});
    properties.forEach(monitor::add);
    return monitor;
  }

  private static void play(Checked run, TraceSink sink) {
    try (StoredTrace trace = StoredTrace.read(List.of(run.recording()))) {
      trace.play(sink, () -> false);
    }
  }
}
