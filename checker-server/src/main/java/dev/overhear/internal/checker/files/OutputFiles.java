package dev.overhear.internal.checker.files;

import dev.overhear.internal.checker.text.InputException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Prepares files for writing. */
public final class OutputFiles {
  private OutputFiles() {}

  /** Makes the file's folder, and fails now, not after a long run, if it cannot be written. */
  public static void prepare(Path file, Collection<Path> inputs) {
    try {
      for (Path input : inputs) {
        if (Files.exists(file) && Files.exists(input) && Files.isSameFile(file, input)) {
          throw new InputException(
              "cannot write " + file + ": it is also an input; choose another path");
        }
      }
      Path folder = file.toAbsolutePath().getParent();
      if (folder == null || Files.isDirectory(file)) {
        throw new FileSystemException(file.toString(), null, "it is a folder");
      }
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      if (!Files.isWritable(Files.exists(file) ? file : folder)) {
        throw new AccessDeniedException(file.toString());
      }
    } catch (IOException e) {
      throw InputFiles.failure("write", file, e);
    }
  }

  /** Moves a file that has content to a free name, and says so. */
  public static Optional<String> setAside(Path file) {
    if (!Files.isRegularFile(file) || file.toFile().length() == 0) {
      return Optional.empty();
    }
    Path aside =
        IntStream.iterate(1, number -> number + 1)
            .mapToObj(number -> Path.of(file + "." + number))
            .filter(Files::notExists)
            .findFirst()
            .orElseThrow();
    try {
      Files.move(file, aside);
      return Optional.of(file + " cannot be resumed, and was moved to " + aside);
    } catch (IOException e) {
      throw InputFiles.failure("move", file, e);
    }
  }

  public static boolean hasExtension(Path file, String extension) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(extension);
  }

  /** Deletes a folder of this process's own making. */
  public static void deleteTree(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path file : all.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
