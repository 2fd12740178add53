package dev.overhear.internal.checker.panel;

import dev.overhear.internal.checker.engine.Monitor;
import dev.overhear.internal.checker.plugin.PluginThread;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.verdict.PropertyResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One property that calls a plugin's code. It runs on a thread of its own, a batch at a time, while
 * the caller waits.
 */
final class IsolatedSeat extends Seat {
  private static final int MAX_BATCH = 4_096;

  private final String name;
  private final PluginThread thread;
  private final Consumer<String> notices;
  private List<Runnable> batch = new ArrayList<>();
  private @Nullable List<PropertyResult> last;

  IsolatedSeat(Monitor monitor, String name, PluginThread thread, Consumer<String> notices) {
    super(monitor);
    this.name = name;
    this.thread = thread;
    this.notices = notices;
  }

  @Override
  public void declare(String node) {
    batch.add(() -> monitor.declare(node));
  }

  @Override
  public void accept(TraceEntry entry) {
    batch.add(() -> monitor.accept(entry));
    if (batch.size() >= MAX_BATCH) {
      runBatch();
    }
  }

  @Override
  public void advance(long timeUs) {
    batch.add(() -> monitor.advance(timeUs));
    runBatch();
  }

  @Override
  List<PropertyResult> results(boolean ended) {
    runBatch();
    return thread.call(() -> super.results(ended)).orElseGet(this::cutOff);
  }

  @Override
  Map<String, Long> bytes() {
    return last == null ? super.bytes() : Map.of();
  }

  private void runBatch() {
    List<Runnable> steps = batch;
    batch = new ArrayList<>();
    Optional<Boolean> done =
        thread.call(
            () -> {
              for (int i = 0; i < steps.size() && thread.hang() == null; i++) {
                steps.get(i).run();
                thread.progressed();
              }
              return true;
            });
    if (done.isEmpty()) {
      cutOff();
    }
  }

  private List<PropertyResult> cutOff() {
    if (last == null) {
      last = monitor.abandon("its plugin " + thread.hang());
      notices.accept("the plugin of " + name + " " + thread.hang());
    }
    return last;
  }
}
