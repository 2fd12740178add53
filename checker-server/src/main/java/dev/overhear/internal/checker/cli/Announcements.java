package dev.overhear.internal.checker.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.files.InputFiles;
import dev.overhear.internal.checker.report.Folding;
import dev.overhear.internal.checker.report.Terminal;
import dev.overhear.internal.checker.report.ViolationLines;
import dev.overhear.internal.checker.report.Webhook;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceSink;
import dev.overhear.internal.checker.verdict.Ledger;
import dev.overhear.internal.checker.verdict.Violation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Tells of violations as they are found: on the terminal, in a file of JSON lines, and to a
 * webhook.
 */
final class Announcements implements Ledger.Listener, TraceSink {
  private static final int TERMINAL_BURST = 20;
  private static final int FILE_BURST = 1_000;
  private static final int WEBHOOK_BURST = 100;
  private static final int WEBHOOK_REFILL = 10;

  private final CheckOptions options;
  private final Notes notes;
  private final Runnable onViolation;
  private final List<Folding> outlets = new ArrayList<>();
  private final @Nullable Webhook webhook;
  private Runnable beforeTelling = () -> {};
  private boolean started;

  Announcements(CheckOptions options, Terminal terminal, Notes notes, Runnable onViolation) {
    this.options = options;
    this.notes = notes;
    this.onViolation = onViolation;
    if (options.violations != null) {
      outlets.add(new Folding(new ViolationLines(this::append), FILE_BURST, FILE_BURST));
    }
    webhook = options.webhook == null ? null : new Webhook(options.webhook, notes::notice);
    if (webhook != null) {
      outlets.add(new Folding(new ViolationLines(webhook), WEBHOOK_BURST, WEBHOOK_REFILL));
    }
    // Last, so that whoever ends the checker on reading a violation finds it in the file too.
    outlets.add(new Folding(terminal, TERMINAL_BURST, 1));
  }

  /**
   * Violations before this were told of by an earlier checker. The callback makes sure that a later
   * one knows of each.
   */
  void start(Runnable recording) {
    beforeTelling = recording;
    started = true;
  }

  long failedPosts() {
    return webhook == null ? 0 : webhook.failed();
  }

  @Override
  public void violated(
      String property, String description, @Nullable Supplier<Violation> violation) {
    if (!started) {
      return;
    }
    Supplier<Violation> recorded =
        violation == null
            ? null
            : () -> {
              beforeTelling.run();
              return violation.get();
            };
    outlets.forEach(outlet -> outlet.violated(property, description, recorded));
    onViolation.run();
  }

  @Override
  public void accept(TraceEntry entry) {}

  @Override
  public void advance(long timeUs) {
    outlets.forEach(outlet -> outlet.advance(timeUs));
  }

  void finish() {
    outlets.forEach(Folding::summarize);
    if (webhook != null) {
      webhook.close();
    }
  }

  // Opened for each line, so that the file can be rotated.
  private void append(String line) {
    Path file = requireNonNull(options.violations);
    try {
      Files.write(
          file,
          (line + "\n").getBytes(UTF_8),
          StandardOpenOption.CREATE,
          StandardOpenOption.APPEND);
    } catch (IOException e) {
      notes.notice(String.valueOf(InputFiles.failure("write", file, e).getMessage()));
    }
  }
}
