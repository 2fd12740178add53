package dev.overhear.internal.checker.resume;

import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.files.InputFiles;
import dev.overhear.internal.checker.files.OutputFiles;
import dev.overhear.internal.checker.order.Intake;
import dev.overhear.internal.checker.order.Sequencer;
import dev.overhear.internal.checker.store.Recorder;
import dev.overhear.internal.checker.store.Retention;
import dev.overhear.internal.checker.trace.TraceSink;
import dev.overhear.internal.protocol.link.SharedKey;
import dev.overhear.internal.protocol.message.ToAgent;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Makes a recording resumable. Each batch of reports goes to a journal before it is acknowledged,
 * and the ordering is saved from time to time. After a crash, the recording rebuilds the
 * properties, and the journal the ordering.
 */
public final class Continuity implements Closeable {

  /**
   * Where and how to record.
   *
   * @param journalBytes how far the journal grows before the next checkpoint, given the size of the
   *     last
   */
  public record Settings(
      Path file,
      Retention retention,
      Config config,
      SharedKey key,
      long maxPendingBytes,
      LongUnaryOperator journalBytes,
      Consumer<String> notices) {}

  private final Settings settings;
  private final StateFolder folder;
  private final Recorder recorder;
  private final Gate gate;
  private final boolean resumed;
  private Intake intake;
  private long entriesBefore;
  private @Nullable SealedLog journal;
  private long journalNumber;
  private volatile long checkpointBytes;
  private volatile @Nullable String failure;

  /** Plays what has been recorded to the sink. */
  public Continuity(Settings settings, TraceSink sink) {
    this.settings = settings;
    try {
      folder = new StateFolder(settings.file(), settings.key());
      Recorder old =
          Recorder.resume(settings.file(), settings.retention(), sink, settings.notices());
      resumed = old != null;
      if (old == null) {
        folder.clear();
        OutputFiles.setAside(settings.file()).ifPresent(settings.notices());
      }
      recorder =
          old != null
              ? old
              : Recorder.create(settings.file(), settings.retention(), true, settings.notices());
    } catch (IOException e) {
      throw InputFiles.failure("write", settings.file(), e);
    }
    gate = new Gate(TraceSink.all(List.of(recorder, sink)));
    intake = newIntake();
  }

  public boolean hasResumed() {
    return resumed;
  }

  public Recorder recorder() {
    return recorder;
  }

  /** Why a crash would now lose reports, if it would. Any thread may ask. */
  public @Nullable String failure() {
    return failure;
  }

  /**
   * Restores the ordering, and gives the sink what the recording lacks. Call it once, before {@link
   * #store}.
   */
  public Intake restore() {
    String obstacle = replay();
    if (obstacle != null) {
      gate.toSkip = 0;
      intake = newIntake();
      entriesBefore = recorder.entries();
      if (!recorder.presence().running().isEmpty()) {
        settings
            .notices()
            .accept(
                "the nodes of "
                    + settings.file()
                    + " start afresh, with a hole, since "
                    + obstacle);
      }
      intake.succeed(recorder.presence());
    }
    try {
      startJournal(folder.nextJournal());
      save(journalNumber);
    } catch (IOException e) {
      fail(e);
    }
    return intake;
  }

  /**
   * For the network's thread. It may return work that the checking thread must do right after this
   * batch.
   */
  public @Nullable Runnable store(byte[] batch) {
    try {
      if (journal == null || failure != null) {
        return null;
      }
      journal.append(batch);
      if (journal.bytes() < settings.journalBytes().applyAsLong(checkpointBytes)) {
        return null;
      }
      long number = journalNumber + 1;
      startJournal(number);
      return () -> save(number);
    } catch (IOException e) {
      fail(e);
      return null;
    }
  }

  /** The state stays only where nodes may come back to it. It leaves the recorder open. */
  @Override
  public void close() {
    try (StateFolder owned = folder) {
      if (journal != null) {
        journal.close();
      }
      if (intake.roll().running().isEmpty()
          && intake.sequencer().relays().isEmpty()
          && intake.unfinished().isEmpty()
          && recorder.presence().running().isEmpty()) {
        owned.delete();
      }
    } catch (IOException e) {
      settings
          .notices()
          .accept(InputFiles.failure("close the state of", settings.file(), e).getMessage());
    }
  }

  /** Returns why the ordering cannot be restored, or null once it is. */
  private @Nullable String replay() {
    try {
      Checkpoint saved = folder.checkpoint(intake.sequencer().fixtures());
      if (saved == null || !saved.setting().equals(setting())) {
        return saved == null ? "the state beside it is missing" : "the config has changed";
      }
      intake = saved.intake();
      entriesBefore = saved.entriesBefore();
      gate.toSkip = recorder.entries() - entriesBefore - intake.sequencer().entries();
      if (gate.toSkip < 0) {
        return "its end is missing";
      }
      intake.roll().names().forEach(gate::declare);
      folder.replay(saved.journal(), intake::apply);
      return gate.toSkip > 0 ? "the end of its journal is missing" : null;
    } catch (IOException e) {
      return "its state is from another release, config or key, or is damaged";
    }
  }

  private void startJournal(long number) throws IOException {
    if (journal != null) {
      journal.close();
    }
    journalNumber = number;
    journal = folder.startJournal(number);
  }

  private void save(long number) {
    recorder.flush();
    try {
      if (recorder.failure() != null) {
        throw new IOException("the recording has stopped");
      } else if (failure == null) {
        checkpointBytes = folder.save(new Checkpoint(setting(), number, entriesBefore, intake));
      }
    } catch (IOException e) {
      fail(e);
    }
  }

  private void fail(IOException cause) {
    if (failure == null) {
      String problem =
          InputFiles.failure("keep the state of", settings.file(), cause).getMessage()
              + "; a restart will now leave a hole";
      failure = problem;
      settings.notices().accept(problem);
    }
  }

  private Intake newIntake() {
    return new Intake(new Sequencer(settings.config(), gate, settings.maxPendingBytes()));
  }

  private String setting() {
    byte[] encoded =
        new ToAgent.Welcome("", 0, 0, 0, 0, settings.config().forAgents(), ToAgent.Faults.NONE)
            .bytes();
    return Checkpoint.class.getPackage().getImplementationVersion()
        + HexFormat.of().formatHex(encoded);
  }
}
