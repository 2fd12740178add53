package dev.overhear.internal.checker.files;

import dev.overhear.internal.checker.text.InputException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Locale;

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

  public static boolean hasExtension(Path file, String extension) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(extension);
  }
}
