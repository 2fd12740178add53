package dev.overhear.internal.checker.lane;

import dev.overhear.internal.checker.cli.JobResults;
import dev.overhear.internal.checker.engine.Monitor;
import dev.overhear.internal.checker.relay.Parcel;
import dev.overhear.internal.checker.report.Folding;
import dev.overhear.internal.checker.report.ReportCodec;
import dev.overhear.internal.checker.report.ViolationLines;
import dev.overhear.internal.checker.resume.Freezer;
import dev.overhear.internal.checker.store.BlockReader;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.trace.TraceSink;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.property.internal.Definition;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One engine, for one shard of the keys or for the properties with none. It puts out lines of JSON.
 */
public final class Lane {
  private static final int BURST = 1_000;

  /** With its escapes, it must fit in one of Kafka's records. */
  private static final int MAX_REPORT_CHARS = 250_000;

  /** Jackson reads no longer string. */
  private static final int MAX_STORED_REPORT_CHARS = 19_000_000;

  private static final String OUTGROWN =
      "its history had outgrown the checkpoints, so checking stopped at a restore; bound it with"
          + " 'keep', or give the tasks more heap";

  /** The setting is all that the state depends on besides the trace. */
  private record Saved(
      String setting,
      Merger merger,
      History.Saved history,
      String findings,
      List<List<Map<String, @Nullable Object>>> witnesses)
      implements Serializable {}

  private final Job job;
  private final int index;
  private final int lanes;
  private final List<String> names;
  private final Consumer<String> lines;
  private final Folding folding;
  private final Monitor monitor;
  private final History history;
  private Merger merger;
  private boolean replaying;

  /** Set where a restore could not bring the engine back. */
  private @Nullable Report frozen;

  public Lane(Job job, Layout layout, int index, long maxBytes, Consumer<String> lines) {
    this.job = job;
    this.index = index;
    this.lines = lines;
    lanes = layout.lanes();
    names = layout.properties.definitions().stream().map(Definition::name).toList();
    folding =
        new Folding(
            new ViolationLines(lines),
            job.storedNodes() == null ? BURST : Long.MAX_VALUE / 2,
            BURST);
    monitor =
        new Monitor(
            maxBytes / 2,
            (property, description, violation) -> {
              if (!replaying) {
                folding.violated(property, description, violation);
              }
            });
    List<Definition> own = layout.propertiesOf(index);
    own.forEach(monitor::add);
    if (index == 0) {
      layout.properties.failures().forEach(monitor::addFailed);
    }
    history = new History(own, maxBytes / 8);
    merger = new Merger(TraceSink.all(List.of(monitor, history)), maxBytes / 4);
    Objects.requireNonNullElse(job.storedNodes(), List.<String>of()).forEach(monitor::declare);
  }

  public void accept(byte[] encoded) {
    if (job.storedNodes() != null) {
      Parcel parcel = Parcel.decode(encoded);
      new BlockReader(parcel.block()).playTo(monitor);
      monitor.advance(parcel.span().floorUs());
    } else if (frozen == null) {
      merger.add(encoded);
    }
  }

  /** No collector that has not been heard of has anything earlier. */
  public void watermark(long timeUs, long wallMillis) {
    if (frozen == null) {
      merger.releaseUpTo(timeUs, wallMillis);
      folding.advance(timeUs);
    }
  }

  public void tellVerdicts() {
    tell(monitor.interim(), false);
  }

  public void finish() {
    if (job.storedNodes() == null && frozen == null) {
      merger.finish();
    }
    Report report = monitor.finish();
    folding.summarize();
    tell(report, true);
  }

  public byte[] save() throws IOException {
    String findings =
        ReportCodec.write(frozen != null ? frozen : monitor.findings(), Integer.MAX_VALUE);
    return Freezer.freeze(
        new Saved(setting(), merger, history.save(), findings, monitor.witnesses()),
        merger.sequencer.fixtures());
  }

  public void restore(byte[] state) throws IOException {
    Saved saved = Freezer.thaw(state, merger.sequencer.fixtures(), Saved.class);
    if (!saved.setting().equals(setting())) {
      throw new InputException(
          "the checkpoint is of other properties or another parallelism; start the job without it");
    }
    merger = saved.merger();
    merger.sequencer.reindex();
    merger.sequencer.names().forEach(monitor::declare);
    replaying = true;
    history.restore(saved.history(), monitor);
    replaying = false;
    Report findings = ReportCodec.read(saved.findings());
    monitor.restore(findings, saved.witnesses());
    frozen = saved.history().whole() ? null : findings;
  }

  private void tell(Report live, boolean last) {
    Report report =
        frozen == null
            ? live
            : frozen.withProperties(
                frozen.properties().stream().map(result -> result.doubted(OUTGROWN)).toList());
    lines.accept(
        JobResults.line(
            job.id(),
            index,
            lanes,
            names,
            ReportCodec.write(
                report.withEvents(merger.sequencer.relays().events()),
                job.storedNodes() == null ? MAX_REPORT_CHARS : MAX_STORED_REPORT_CHARS),
            last));
  }

  private String setting() {
    return job.files().digest() + " " + job.parallelism() + " " + index;
  }
}
