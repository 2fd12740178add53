package dev.overhear.internal.checker.resume;

import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.protocol.link.SharedKey;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The hidden folder beside a recording, which holds a checkpoint and the journal files after it.
 * One checker has it at a time.
 */
final class StateFolder implements Closeable {
  private static final String JOURNAL = "journal-";

  private final Path folder;
  private final SharedKey key;
  private final FileChannel lock;

  StateFolder(Path recording, SharedKey key) throws IOException {
    this.key = key;
    folder =
        Files.createDirectories(recording.resolveSibling("." + recording.getFileName() + ".state"));
    lock =
        FileChannel.open(
            folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (lock.tryLock() == null) {
      lock.close();
      throw new InputException(
          "another checker is recording to " + recording + "; stop it, or choose another path");
    }
  }

  /** Returns null if there is none. */
  @Nullable Checkpoint checkpoint(List<Object> fixtures) throws IOException {
    List<byte[]> records = new ArrayList<>();
    if (Files.exists(folder.resolve("checkpoint"))
        && !SealedLog.read(folder.resolve("checkpoint"), key, records::add)) {
      throw new IOException("its state is damaged, or was sealed with another key");
    }
    return records.isEmpty() ? null : Checkpoint.decode(records.get(0), fixtures);
  }

  /** Replaces the checkpoint, deletes the journal before it, and returns its size. */
  long save(Checkpoint checkpoint) throws IOException {
    byte[] encoded = checkpoint.encode();
    Path draft = folder.resolve("checkpoint.next");
    try (SealedLog log = new SealedLog(draft, key)) {
      log.append(encoded);
    }
    Files.move(draft, folder.resolve("checkpoint"), StandardCopyOption.ATOMIC_MOVE);
    for (long number : journals()) {
      if (number < checkpoint.journal()) {
        Files.delete(journal(number));
      }
    }
    return encoded.length;
  }

  /** Plays the journal from one of its files on, as far as it is whole. */
  void replay(long first, Consumer<byte[]> batches) throws IOException {
    boolean whole = true;
    for (long number = first; whole && Files.exists(journal(number)); number++) {
      whole = SealedLog.read(journal(number), key, batches);
    }
  }

  long nextJournal() throws IOException {
    return 1 + journals().stream().mapToLong(Long::longValue).max().orElse(0);
  }

  SealedLog startJournal(long number) throws IOException {
    return new SealedLog(journal(number), key);
  }

  /** Removes what there is, so that no later checker trusts it. */
  void clear() throws IOException {
    Files.deleteIfExists(folder.resolve("checkpoint"));
    Files.deleteIfExists(folder.resolve("checkpoint.next"));
    for (long number : journals()) {
      Files.deleteIfExists(journal(number));
    }
  }

  void delete() throws IOException {
    clear();
    Files.deleteIfExists(folder.resolve("lock"));
    Files.deleteIfExists(folder);
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }

  private Path journal(long number) {
    return folder.resolve(JOURNAL + number);
  }

  private List<Long> journals() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.matches(JOURNAL + "\\d{1,18}"))
          .map(name -> Long.valueOf(name.substring(JOURNAL.length())))
          .toList();
    }
  }
}
