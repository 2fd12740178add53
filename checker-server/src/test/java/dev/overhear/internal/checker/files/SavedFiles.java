package dev.overhear.internal.checker.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Named;

/** The ways in which editors and tools save the same text. */
public final class SavedFiles {
  private SavedFiles() {}

  public static Stream<Named<Function<String, byte[]>>> ways() {
    return Stream.of(
        way("byte-order mark", text -> ("\ufeff" + text).getBytes(UTF_8)),
        way("UTF-16LE", text -> ("\ufeff" + text).getBytes(StandardCharsets.UTF_16LE)),
        way("UTF-16BE", text -> ("\ufeff" + text).getBytes(StandardCharsets.UTF_16BE)),
        way("UTF-16LE, no mark", text -> text.getBytes(StandardCharsets.UTF_16LE)),
        way("CRLF", text -> text.replace("\n", "\r\n").getBytes(UTF_8)),
        way("CR", text -> text.replace("\n", "\r").getBytes(UTF_8)),
        way("blank lines", text -> ("\n" + text.replace("\n", "\n \t\n")).getBytes(UTF_8)),
        way("trailing tabs", text -> text.replace("\n", "\t\n").getBytes(UTF_8)),
        way("no final newline", text -> text.strip().getBytes(UTF_8)),
        way("gzip", SavedFiles::zipped));
  }

  private static Named<Function<String, byte[]>> way(String name, Function<String, byte[]> save) {
    return Named.of(name, save);
  }

  private static byte[] zipped(String text) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
