package dev.overhear.internal.checker.cli;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.hub.Tree;
import dev.overhear.internal.checker.relay.Needs;
import dev.overhear.internal.checker.relay.Outbox;
import dev.overhear.internal.checker.relay.Packer;
import dev.overhear.internal.checker.relay.Shipping;
import dev.overhear.internal.checker.report.ReportCodec;
import dev.overhear.internal.checker.server.LiveChecker;
import dev.overhear.internal.checker.server.ParentLink;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.trace.TraceSink;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.internal.protocol.link.SharedKey;
import dev.overhear.internal.protocol.message.Kin;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A live checker's dealings with its parent, its children and its topic. */
final class Family implements Tree {
  private static final long PARCEL_US = 5_000;
  private static final long VERDICTS_MILLIS = 500;
  private static final long FLUSH_SECONDS = 20;

  /** It must fit in one message, at three bytes for a character. */
  private static final int MAX_REPORT_CHARS = 600_000;

  private final Checking checking;
  private final TreeOptions options;
  private final Outbox outbox;
  private final List<Shipping> shipping = new CopyOnWriteArrayList<>();
  private final @Nullable Properties kafka;
  private final @Nullable Fleet fleet;
  private String name = "";
  private @Nullable LiveChecker checker;
  private @Nullable Packer packer;
  private volatile @Nullable ParentLink parent;
  private boolean finished;

  Family(Checking checking, TreeOptions options) {
    this.checking = checking;
    this.options = options;
    outbox = new Outbox(options.bufferBytes);
    kafka = options.publish == null ? null : Topic.clientSettings(options.kafkaConfig);
    if (options.passesOn() && options.bufferBytes > Runtime.getRuntime().maxMemory() / 4) {
      throw new InputException(
          "--buffer may take at most a quarter of the heap; lower it, or set"
              + " OVERHEAR_JAVA_OPTS=-Xmx...");
    } else if (options.parent != null && !checking.config().piggyback()) {
      throw new InputException(
          "--parent needs stamps to pair messages across checkers; take 'piggyback: off' out of the"
              + " config");
    }
    fleet = options.publish == null ? null : Fleet.load();
  }

  /** Returns where the trace goes, apart from the recording. */
  TraceSink sinkFor(LiveChecker own) {
    checker = own;
    if (!options.passesOn()) {
      return checking.sink();
    }
    name = options.nameAt(own.address());
    packer = new Packer(name, PARCEL_US, outbox);
    return TraceSink.all(List.of(checking.sink(), packer));
  }

  /**
   * Starts to send, once the recording has been read. It waits for the parent, whose time the
   * agents are to get.
   */
  void connect(SharedKey key, boolean resumed) {
    if (options.publish != null) {
      shipping.add(
          requireNonNull(fleet)
              .publish(
                  options.publish, requireNonNull(kafka), outbox.reader(), checking.notes::notice));
    }
    if (options.parent != null) {
      ParentLink link =
          new ParentLink(
              name, resumed, options.parent, key, outbox.reader(), checking.notes::notice);
      link.listen(requireNonNull(checker)::fromParent);
      shipping.add(link);
      parent = link;
      link.start();
    }
  }

  /** Keeps the parent up to date with the verdicts, once the checker is open. */
  void reportFromNowOn() {
    if (parent != null) {
      CompletableFuture.delayedExecutor(VERDICTS_MILLIS, TimeUnit.MILLISECONDS)
          .execute(
              () ->
                  onCheckingThread(
                      () -> {
                        if (!finished) {
                          report(
                              checking.interim().with(checking.notes.all(), Report.Faults.NONE),
                              false);
                          reportFromNowOn();
                        }
                      }));
    }
  }

  /** For the checking thread, at the end of the trace. */
  void finish(Report report) {
    finished = true;
    if (packer != null) {
      packer.finish();
    }
    report(report, true);
    CompletableFuture<?>[] flushes =
        shipping.stream().map(Shipping::flush).toArray(CompletableFuture<?>[]::new);
    if (!CompletableFuture.allOf(flushes)
        .thenApply(done -> true)
        .completeOnTimeout(false, FLUSH_SECONDS, TimeUnit.SECONDS)
        .join()) {
      checking.notes.tell(
          "the end of the trace was not passed on"
              + (checking.options.recording == null
                  ? ""
                  : "; it will be, if this checker is started again"));
    }
  }

  List<String> troubles() {
    return shipping.stream().map(Shipping::trouble).filter(Objects::nonNull).toList();
  }

  long droppedEvents() {
    return outbox.dropped();
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean hasParent() {
    return options.parent != null;
  }

  @Override
  public boolean tellParent(Kin message) {
    ParentLink link = parent;
    return link != null && link.tell(message);
  }

  @Override
  public OptionalLong parentEpochUs() {
    ParentLink link = parent;
    return link == null ? OptionalLong.empty() : link.epochUs();
  }

  @Override
  public Needs enrol(Kin.Enrol child) {
    checking.notes.tell("the checker " + child.name() + " has joined");
    onCheckingThread(
        () -> checking.children.joined(child.name(), !child.returning() && !child.resumed()));
    return checking.askOfChildren();
  }

  @Override
  public void reported(String child, Kin.Verdicts verdicts) {
    onCheckingThread(
        () -> {
          try {
            checking.children.add(child, verdicts);
          } catch (InputException e) {
            checking.notes.notice(child + ": " + e.getMessage());
          }
        });
  }

  private void report(Report report, boolean last) {
    ParentLink link = parent;
    if (link != null) {
      link.report(
          new Kin.Verdicts(
              last,
              ReportCodec.write(
                  new Report(0, List.of(), report.properties(), report.notes(), Report.Faults.NONE),
                  MAX_REPORT_CHARS)));
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failure goes to the checker's crash.
  private void onCheckingThread(Runnable work) {
    LiveChecker own = requireNonNull(checker);
    own.onCheckingThread(
            intake -> {
              work.run();
              return true;
            })
        .exceptionally(own.crash()::completeExceptionally);
  }
}
