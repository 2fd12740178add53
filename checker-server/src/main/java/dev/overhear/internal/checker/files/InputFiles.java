package dev.overhear.internal.checker.files;

import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.text.Words;
import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;

/** Opens files for reading. They may be gzipped, and text may be UTF-8 or UTF-16. */
public final class InputFiles {
  private static final int BUFFER_BYTES = 64 * 1024;

  private InputFiles() {}

  /** The file's bytes, unzipped, in a stream that supports {@code mark}. */
  public static BufferedInputStream bytes(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new FileSystemException(file.toString(), null, "it is a folder");
    }
    BufferedInputStream in =
        new BufferedInputStream(
            Files.exists(file) ? new FileInputStream(file.toFile()) : Files.newInputStream(file),
            BUFFER_BYTES);
    byte[] start = peek(in, 2);
    boolean zipped = start.length == 2 && start[0] == 0x1f && start[1] == (byte) 0x8b;
    return zipped
        ? new BufferedInputStream(new GZIPInputStream(in, BUFFER_BYTES), BUFFER_BYTES)
        : in;
  }

  public static byte[] peek(BufferedInputStream in, int count) throws IOException {
    in.mark(count);
    byte[] start = in.readNBytes(count);
    in.reset();
    return start;
  }

  /** A whole text file of limited size, with line feeds for line ends. */
  public static String text(Path file, int maxChars) {
    StringBuilder text = new StringBuilder();
    try (TextLines lines = new TextLines(file, bytes(file), maxChars)) {
      for (String line = lines.next(); line != null; line = lines.next()) {
        if (text.append(line).append('\n').length() > maxChars) {
          throw new InputException(
              file
                  + ": the file is longer than the limit of "
                  + Words.count(maxChars, "character"));
        }
      }
    } catch (IOException e) {
      throw failure("read", file, e);
    }
    return text.toString();
  }

  /** An error such as "cannot read x: no such file". */
  public static InputException failure(String verb, Path file, IOException cause) {
    String reason = cause.getMessage();
    if (cause instanceof NoSuchFileException) {
      reason = verb.equals("read") ? "no such file" : "its folder does not exist";
    } else if (cause instanceof AccessDeniedException) {
      reason = "permission denied";
    } else if (cause instanceof FileAlreadyExistsException blocking) {
      reason = blocking.getFile() + " is in the way";
    } else if (cause instanceof FileSystemException system && system.getReason() != null) {
      reason = system.getReason();
    }
    return new InputException("cannot " + verb + " " + file + ": " + reason, cause);
  }
}
