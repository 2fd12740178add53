package dev.overhear.internal.checker.cli;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.decode.JsonValues;
import dev.overhear.internal.checker.report.ReportCodec;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.checker.verdict.Ledger;
import dev.overhear.internal.checker.verdict.PropertyResult;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.internal.checker.verdict.Shares;
import dev.overhear.internal.checker.verdict.Violation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;

/**
 * Puts a report together from the lines of a Flink job, whose tasks may repeat themselves after a
 * failure.
 */
public final class JobResults {

  private static final int MAX_REMEMBERED = 100_000;

  private final Ledger.Listener listener;
  private final Set<List<Object>> told = new HashSet<>();
  private final Map<Long, Word> lanes = new TreeMap<>();
  private String job = "";
  private long laneCount;
  private List<String> order = List.of();

  /** It hears of each violation once. */
  public JobResults(Ledger.Listener listener) {
    this.listener = listener;
  }

  /** One lane's verdicts, so far or at its end. The names are those of all the job's properties. */
  public static String line(
      String job, int lane, int lanes, List<String> names, String report, boolean last) {
    return JsonValues.text(
        new Fields.Builder()
            .put("format", 1)
            .put("kind", "verdicts")
            .put("job", job)
            .put("lane", lane)
            .put("lanes", lanes)
            .put("last", last)
            .put("properties", names)
            .put("report", report)
            .build());
  }

  public void accept(String line) {
    Fields json = ReportCodec.parse(line);
    if ("violation".equals(json.get("kind"))) {
      Violation violation = ReportCodec.take(json, ReportCodec::violationOf);
      String property = String.valueOf(json.get("property"));
      if (told.size() >= MAX_REMEMBERED || told.add(List.of(property, violation.witness()))) {
        listener.violated(property, String.valueOf(json.get("description")), () -> violation);
      }
    } else if ("verdicts".equals(json.get("kind"))) {
      ReportCodec.take(json, this::add);
    }
  }

  /** Only the latest job in the topic counts. */
  public Report report() {
    if (lanes.isEmpty()) {
      throw new InputException("no job has written verdicts there yet");
    }
    String unfinished =
        lanes.size() < laneCount
            ? "some of the job's tasks have not reported yet"
            : lanes.values().stream().allMatch(Word::last) ? null : "the job is still running";
    Map<String, List<PropertyResult>> shares =
        new TreeMap<>(
            Comparator.<String>comparingInt(order::indexOf)
                .thenComparing(Comparator.naturalOrder()));
    Map<String, Report.Node> nodes = new TreeMap<>();
    for (Word word : lanes.values()) {
      word.report()
          .properties()
          .forEach(
              share -> shares.computeIfAbsent(share.name(), name -> new ArrayList<>()).add(share));
      word.report()
          .nodes()
          .forEach(
              node ->
                  nodes.merge(
                      node.name(),
                      node,
                      BinaryOperator.maxBy(Comparator.comparingLong(Report.Node::events))));
    }
    order.stream()
        .filter(name -> !shares.containsKey(name))
        .toList()
        .forEach(name -> shares.put(name, List.of(PropertyResult.blank(name, ""))));
    return new Report(
        nodes.values().stream().mapToLong(Report.Node::events).sum(),
        List.copyOf(nodes.values()),
        shares.values().stream()
            .map(Shares::merge)
            .map(result -> unfinished == null ? result : result.doubted(unfinished))
            .toList(),
        List.of(),
        Report.Faults.NONE);
  }

  private boolean add(Fields json) {
    if (!job.equals(json.get("job"))) {
      job = ReportCodec.text(json, "job");
      lanes.clear();
    }
    laneCount = ReportCodec.number(json, "lanes");
    order =
        ((List<?>) requireNonNull(json.get("properties")))
            .stream().map(String.class::cast).toList();
    return lanes.put(
            ReportCodec.number(json, "lane"),
            new Word(
                ReportCodec.read(ReportCodec.text(json, "report")),
                Boolean.TRUE.equals(json.get("last"))))
        == null;
  }
}
