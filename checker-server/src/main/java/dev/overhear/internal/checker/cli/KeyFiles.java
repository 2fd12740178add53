package dev.overhear.internal.checker.cli;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.files.InputFiles;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.protocol.link.SharedKey;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;

/** Makes key files that only their owner can read. */
final class KeyFiles {
  private KeyFiles() {}

  static SharedKey readOrCreate(Path file) {
    if (!Files.exists(file)) {
      create(file);
    }
    return read(file);
  }

  static SharedKey read(Path file) {
    try {
      return SharedKey.read(file);
    } catch (IOException e) {
      throw new InputException(String.valueOf(e.getMessage()), e);
    }
  }

  /** A new key file, in the temporary folder. */
  static Path temporary() {
    return writeIn(Path.of(System.getProperty("java.io.tmpdir")));
  }

  static void delete(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      Console.tell("cannot delete " + file);
    }
  }

  // Written aside and then moved, so that no agent reads half a key.
  private static void create(Path file) {
    Path folder = requireNonNull(file.toAbsolutePath().getParent());
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(
            folder,
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
      }
      Path draft = writeIn(folder);
      try {
        Files.move(draft, file);
      } catch (FileAlreadyExistsException e) {
        delete(draft);
      }
    } catch (IOException e) {
      throw InputFiles.failure("write", file, e);
    }
  }

  private static Path writeIn(Path folder) {
    try {
      // A temporary file is created owner-only.
      return Files.writeString(
          Files.createTempFile(folder, "overhear", ".key"), SharedKey.generate());
    } catch (IOException e) {
      throw InputFiles.failure("write a key in", folder, e);
    }
  }
}
