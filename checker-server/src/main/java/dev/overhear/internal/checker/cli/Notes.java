package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.text.Words;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** What the user should know besides the verdicts. Any thread may add to it. */
final class Notes {
  private static final int MAX_KEPT = 100;

  /** Once the report is full, a note is still told, unless it is among this many that were. */
  private static final int MAX_REMEMBERED = 10_000;

  private final Consumer<String> teller;
  private final Set<String> texts = new LinkedHashSet<>();

  Notes(Consumer<String> teller) {
    this.teller = teller;
  }

  /** Keeps something for the report, and returns whether it is news. */
  synchronized boolean keep(String text) {
    return texts.size() < MAX_REMEMBERED && texts.add(text);
  }

  /** Tells the user something at once, and again in the report. */
  void notice(String text) {
    if (keep(text)) {
      tell(text);
    }
  }

  void tell(String text) {
    teller.accept(text);
  }

  synchronized List<String> all() {
    Stream<String> rest =
        texts.size() > MAX_KEPT
            ? Stream.of("and " + Words.count(texts.size() - MAX_KEPT, "more note"))
            : Stream.empty();
    return Stream.concat(texts.stream().limit(MAX_KEPT), rest).toList();
  }
}
