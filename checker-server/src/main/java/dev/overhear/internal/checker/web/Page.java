package dev.overhear.internal.checker.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.decode.JsonValues;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Puts the page together, as one file that may load nothing. */
final class Page {
  private static final List<String> SCRIPTS =
      List.of("dom.js", "source.js", "diagram.js", "sidebar.js", "page.js");
  private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");

  private Page() {}

  /**
   * Takes the markup to show where scripts do not run, and the data; with none, the page asks the
   * routes.
   */
  static byte[] of(String plain, @Nullable Object data) {
    String style = resource("page.css");
    String script =
        SCRIPTS.stream()
            .map(Page::resource)
            .collect(Collectors.joining("\n", "(() => {\n'use strict';\n", "})();"));
    Map<String, String> slots =
        Map.of(
            "policy",
            "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; style-src "
                + hashOf(style)
                + "; script-src "
                + hashOf(script)
                + (data == null ? "; connect-src 'self'" : ""),
            "style",
            style,
            "script",
            script,
            "plain",
            plain,
            "data",
            JsonValues.text(data).replace("<", "\\u003c"));
    return SLOT.matcher(resource("page.html"))
        .replaceAll(slot -> Matcher.quoteReplacement(requireNonNull(slots.get(slot.group(1)))))
        .getBytes(UTF_8);
  }

  private static String hashOf(String text) {
    try {
      return "'sha256-"
          + Base64.getEncoder()
              .encodeToString(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)))
          + "'";
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  // A browser hashes a script with line feeds, however the file was checked out.
  private static String resource(String name) {
    try (InputStream in = requireNonNull(Page.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
