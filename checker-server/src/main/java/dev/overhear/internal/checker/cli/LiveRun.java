package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.files.OutputFiles;
import dev.overhear.internal.checker.hub.HubStatus;
import dev.overhear.internal.checker.order.Intake;
import dev.overhear.internal.checker.order.Sequencer;
import dev.overhear.internal.checker.order.Unstamped;
import dev.overhear.internal.checker.resume.Continuity;
import dev.overhear.internal.checker.server.LiveChecker;
import dev.overhear.internal.checker.store.Retention;
import dev.overhear.internal.checker.store.Timeline;
import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.checker.trace.TraceSink;
import dev.overhear.internal.checker.verdict.PropertyResult;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.internal.checker.web.Status;
import dev.overhear.internal.checker.web.WebServer;
import dev.overhear.internal.protocol.link.SharedKey;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A checker that listens for agents, with its recording and its HTTP routes. */
final class LiveRun implements AutoCloseable {

  private static final long SNAPSHOT_WAIT_MILLIS = 1_000;
  private static final long STALLED_SECONDS = 30;

  /** What the checking thread has to tell. */
  private record Snapshot(
      Report report,
      List<Timeline.Page> pages,
      Map<String, Long> bytes,
      long pendingBytes,
      Map<Unstamped, Long> unstamped) {}

  final LiveChecker checker;
  final WebServer web;
  private final Checking checking;
  private final LiveOptions options;
  private final Family family;
  private final LiveChecker.Settings settings;
  private @Nullable Continuity continuity;
  private volatile boolean open;

  // For the web's thread alone.
  private @Nullable Snapshot snapshot;
  private CompletableFuture<Snapshot> asked =
      CompletableFuture.failedFuture(new CancellationException());
  private long askedNs;

  /** Takes the ports, and touches no file yet. */
  LiveRun(
      Checking checking,
      LiveOptions options,
      TreeOptions tree,
      SharedKey key,
      boolean ownsAgents,
      InetSocketAddress udp,
      InetSocketAddress http) {
    this.checking = checking;
    this.options = options;
    family = new Family(checking, tree);
    settings =
        new LiveChecker.Settings(
            options.seeded(checking.config(), checking.notes::tell),
            key,
            ownsAgents,
            family,
            checking.notes::notice);
    checker = new LiveChecker(settings, udp);
    web = new WebServer(http, this::status);
  }

  /** Starts to answer agents. A service resumes its recording; anything else starts a new one. */
  void open(boolean resuming) {
    long maxPendingBytes = Runtime.getRuntime().maxMemory() / 8;
    Path file = checking.options.recording;
    TraceSink sink = family.sinkFor(checker);
    Intake intake;
    if (resuming
        && file != null
        && !checking.options.recordsLines()
        && (Files.notExists(file) || Files.isRegularFile(file))) {
      Continuity kept =
          new Continuity(
              new Continuity.Settings(
                  file,
                  options.retention(),
                  settings.config(),
                  settings.key(),
                  maxPendingBytes,
                  LiveRun::journalBytes,
                  checking.notes::notice),
              sink);
      continuity = kept;
      if (kept.hasResumed()) {
        Report soFar = checking.panel.report(false);
        checking.notes.tell(
            "resuming "
                + file
                + " after "
                + Words.count(soFar.events(), "event")
                + " and "
                + Words.count(
                    soFar.properties().stream().mapToLong(PropertyResult::violationCount).sum(),
                    "violation"));
      }
      checking.start(kept.recorder());
      intake = kept.restore();
    } else {
      if (resuming && file != null) {
        OutputFiles.setAside(file).ifPresent(checking.notes::tell);
      }
      intake =
          new Intake(
              new Sequencer(
                  settings.config(),
                  checking.start(
                      sink,
                      checking.options.recordsLines() ? Retention.ALL : options.retention(),
                      true),
                  maxPendingBytes));
    }
    family.connect(settings.key(), continuity != null && continuity.hasResumed());
    checker.open(intake, continuity);
    family.reportFromNowOn();
    open = true;
  }

  /**
   * Drains, and gives the verdicts. The words go before the names of the nodes that had not
   * stopped.
   */
  Outcome finish(long graceUs, String unfinished) {
    List<String> running = checker.drain(graceUs);
    if (!running.isEmpty()) {
      checking.notes.keep(unfinished + ": " + String.join(", ", running));
    }
    Report.Faults faults = checker.status().faults();
    open = false;
    return checker
        .onCheckingThread(
            intake -> {
              if (continuity != null) {
                continuity.close();
              }
              if (family.droppedEvents() > 0) {
                checking.notes.keep(
                    Words.count(family.droppedEvents(), "event")
                        + " did not fit in the --buffer, and could not be passed on");
              }
              Outcome outcome =
                  checking.finish(
                      faults, own -> own.withEvents(intake.sequencer().relays().events()));
              family.finish(outcome.report());
              return outcome;
            })
        .join();
  }

  @Override
  public void close() {
    web.close();
    checker.close();
  }

  /**
   * While the checking thread is held up, its last word is given, so that health and metrics still
   * answer.
   */
  private @Nullable Status status() {
    if (!open) {
      return null;
    } else if (asked.isDone()) {
      askedNs = System.nanoTime();
      asked =
          checker.onCheckingThread(
              intake ->
                  new Snapshot(
                      checking.interim().withEvents(intake.sequencer().relays().events()),
                      checking.timeline.pages(),
                      checking.panel.bytes(),
                      intake.sequencer().pendingBytes(),
                      intake.sequencer().unstamped()));
    }
    Snapshot latest =
        asked
            .copy()
            .completeOnTimeout(snapshot, SNAPSHOT_WAIT_MILLIS, TimeUnit.MILLISECONDS)
            .join();
    snapshot = latest;
    if (latest == null) {
      return null;
    }
    boolean stalled =
        !asked.isDone() && System.nanoTime() - askedNs > TimeUnit.SECONDS.toNanos(STALLED_SECONDS);
    List<String> troubles =
        Stream.concat(
                family.troubles().stream(),
                Stream.of(
                    checking.recordingFailure(),
                    continuity == null ? null : continuity.failure(),
                    stalled ? "checking is more than " + STALLED_SECONDS + " s behind" : null))
            .filter(Objects::nonNull)
            .toList();
    HubStatus hub = checker.status();
    return new Status(
        latest.report().with(checking.notes.all(), hub.faults()),
        latest.pages(),
        checking.constants(),
        new Status.Live(
            hub,
            latest.bytes(),
            latest.pendingBytes(),
            latest.unstamped(),
            checking.announcements.failedPosts(),
            family.droppedEvents(),
            troubles));
  }

  /** Far more than the last checkpoint, so that saving stays a small share of the work. */
  private static long journalBytes(long checkpointBytes) {
    return Math.max(64L << 20, 50 * checkpointBytes);
  }
}
