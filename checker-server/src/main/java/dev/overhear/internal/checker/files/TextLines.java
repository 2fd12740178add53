package dev.overhear.internal.checker.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.text.Words;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Reads lines that end in LF, CRLF or CR, and knows the number of the current one. */
public final class TextLines implements Closeable {
  private static final char BYTE_ORDER_MARK = '\ufeff';

  /** Half of a surrogate pair, which no valid text has alone, marks bytes that did not decode. */
  private static final char UNDECODABLE = '\udfff';

  private final Path file;
  private final int maxLineChars;
  private final Charset charset;
  private final Reader reader;
  private final char[] buffer = new char[16 * 1024];
  private final StringBuilder line = new StringBuilder();
  private int position;
  private int limit;
  private boolean afterReturn;
  private long number;

  public TextLines(Path file, BufferedInputStream in, int maxLineChars) throws IOException {
    this.file = file;
    this.maxLineChars = maxLineChars;
    charset = charsetOf(InputFiles.peek(in, 4));
    reader =
        new InputStreamReader(
            in,
            charset
                .newDecoder()
                .onMalformedInput(CodingErrorAction.REPLACE)
                .replaceWith(String.valueOf(UNDECODABLE)));
  }

  /** The file and the number of the line that was returned last. */
  public String place() {
    return file + ":" + number;
  }

  /** Returns null after the last line. */
  public @Nullable String next() throws IOException {
    number++;
    line.setLength(0);
    while (position < limit || fill()) {
      if (afterReturn && buffer[position] == '\n') {
        position++;
      }
      afterReturn = false;
      int start = position;
      while (position < limit && buffer[position] != '\n' && buffer[position] != '\r') {
        position++;
      }
      if (line.append(buffer, start, position - start).length() > maxLineChars) {
        throw new InputException(
            place()
                + ": the line is longer than the limit of "
                + Words.count(maxLineChars, "character"));
      }
      if (position < limit) {
        afterReturn = buffer[position++] == '\r';
        return checked(line.toString());
      }
    }
    return line.length() == 0 ? null : checked(line.toString());
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }

  private boolean fill() throws IOException {
    position = 0;
    limit = Math.max(0, reader.read(buffer));
    return limit > 0;
  }

  private String checked(String text) {
    for (int at = text.indexOf(UNDECODABLE); at >= 0; at = text.indexOf(UNDECODABLE, at + 1)) {
      if (at == 0 || !Character.isHighSurrogate(text.charAt(at - 1))) {
        throw new InputException(
            place()
                + ":"
                + (at + 1)
                + ": these bytes are not "
                + charset
                + " text; save the file as UTF-8");
      }
    }
    // On any line, since files that each start with a mark get joined.
    int start = 0;
    while (start < text.length() && text.charAt(start) == BYTE_ORDER_MARK) {
      start++;
    }
    return text.substring(start);
  }

  // With no mark, zero bytes still tell: all our formats start with an ASCII character.
  private static Charset charsetOf(byte[] start) {
    if (start.length < 2) {
      return UTF_8;
    }
    boolean wide = start.length == 4;
    int mark = ByteBuffer.wrap(start).getChar();
    if (mark == 0xfffe || (start[0] != 0 && start[1] == 0)) {
      return wide && start[2] == 0 && start[3] == 0
          ? Charset.forName("UTF-32LE")
          : StandardCharsets.UTF_16LE;
    }
    if (mark == BYTE_ORDER_MARK || start[0] == 0) {
      return wide && start[1] == 0 ? Charset.forName("UTF-32BE") : StandardCharsets.UTF_16BE;
    }
    return UTF_8;
  }
}
