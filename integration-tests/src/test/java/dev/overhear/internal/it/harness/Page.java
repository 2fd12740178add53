package dev.overhear.internal.it.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;

/** A page of the docs, whose examples the tests run. */
public record Page(String text) {
  public static Page read(String path) throws IOException {
    return new Page(Files.readString(Product.ROOT.resolve(path)));
  }

  /** The fenced blocks of one language. */
  public List<String> blocks(String language) {
    return Pattern.compile("(?ms)^```" + language + "\n(.*?)^```")
        .matcher(text)
        .results()
        .map(block -> block.group(1))
        .toList();
  }
}
