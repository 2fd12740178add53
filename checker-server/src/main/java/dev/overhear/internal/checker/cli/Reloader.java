package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.server.LiveChecker;
import dev.overhear.internal.checker.text.InputException;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Watches the files of the properties, and puts their changes in force. */
final class Reloader implements AutoCloseable {
  private static final long POLL_MILLIS = 300;

  private final ScheduledExecutorService executor =
      Executors.newSingleThreadScheduledExecutor(
          new DefaultThreadFactory("overhear-reloader", true));
  private final Checking checking;
  private final LiveChecker checker;
  private List<String> loaded;
  private List<String> seen;

  @SuppressWarnings("FutureReturnValueIgnored") // It runs until the executor is shut down.
  Reloader(Checking checking, LiveChecker checker) {
    this.checking = checking;
    this.checker = checker;
    loaded = checking.loadedState;
    seen = loaded;
    executor.scheduleWithFixedDelay(this::poll, POLL_MILLIS, POLL_MILLIS, TimeUnit.MILLISECONDS);
  }

  @Override
  public void close() {
    executor.shutdownNow();
  }

  // A file that is still being written differs from one look to the next.
  private void poll() {
    List<String> before = seen;
    seen = checking.sources.state();
    if (seen.equals(before) && !seen.equals(loaded)) {
      loaded = seen;
      try {
        reload();
      } catch (InputException e) {
        checking.notes.tell("not reloaded, so the old properties stay in force: " + e.getMessage());
      } catch (RuntimeException e) {
        checker.crash().completeExceptionally(e);
      }
    }
  }

  private void reload() {
    PropertySet set = checking.sources.load();
    if (!set.failures.isEmpty()) {
      throw new InputException(String.join("; ", set.failures.values()));
    } else if (!checking.reportsEnoughFor(set)) {
      throw new InputException(
          "the new ones need events that agents leave out under 'report: used'; restart the"
              + " checker");
    } else if (!checking.needAlso(set)) {
      throw new InputException(
          "the new ones need events that the children leave out; restart this checker, or give it"
              + " 'report: all'");
    }
    List<String> changes = checker.onCheckingThread(intake -> checking.replace(set)).join();
    if (!changes.isEmpty()) {
      set.warnings.forEach(checking.notes::tell);
      checking.notes.tell("reloaded: " + String.join(", ", changes));
    }
  }
}
