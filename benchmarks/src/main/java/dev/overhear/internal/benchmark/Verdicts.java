package dev.overhear.internal.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Collectors;

/** A JSON report, from which no event may be missing. */
record Verdicts(JsonNode report) {
  static Verdicts read(Path file) throws IOException {
    JsonNode report = new ObjectMapper().readTree(file.toFile());
    Bench.require(
        report.get("nodes").valueStream().allMatch(node -> node.get("lost").asLong() == 0),
        "events were lost: " + report.get("nodes"));
    return new Verdicts(report);
  }

  long events() {
    return report.get("events").asLong();
  }

  /** The checks of the first property. */
  long checks() {
    return report.at("/properties/0/checks").asLong();
  }

  /** Each violation, as its property and its witness's id. */
  Set<String> violations() {
    return report
        .get("properties")
        .valueStream()
        .flatMap(
            property ->
                property
                    .get("violations")
                    .valueStream()
                    .map(
                        violation ->
                            (property.get("name").asText()
                                    + " "
                                    + violation.at("/witness/id").asText())
                                .strip()))
        .collect(Collectors.toSet());
  }

  /** Requires these violations, and that all other properties hold. */
  Verdicts require(Set<String> planted) {
    Bench.require(
        violations().equals(planted),
        "expected " + planted + ", but found " + violations().stream().limit(30).toList());
    Bench.require(
        report.findValuesAsText("verdict").stream().allMatch(Set.of("holds", "violated")::contains),
        "undecided: " + report.findValues("reasons"));
    return this;
  }
}
