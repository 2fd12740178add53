package sample.shared;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A command line of {@code --name value} pairs. */
public record Arguments(List<String> words) {
  /** Takes the names that the program knows, beyond those that all samples do. */
  public static Arguments parse(String[] words, String... ownNames) {
    List<String> names =
        Stream.concat(Stream.of("--bug", "--jvm-option", "--name"), Stream.of(ownNames)).toList();
    for (int i = 0; i < words.length; i += 2) {
      if (!names.contains(words[i]) || i + 1 == words.length) {
        throw new IllegalArgumentException(
            "at '" + words[i] + "': expected one of " + names + ", and a value");
      }
    }
    return new Arguments(List.of(words));
  }

  /** The value that was given last. */
  public String get(String name, String otherwise) {
    return all(name).stream().reduce((first, second) -> second).orElse(otherwise);
  }

  public int get(String name, int otherwise) {
    return Integer.parseInt(get(name, String.valueOf(otherwise)));
  }

  /** Whether {@code --bug} names the given bug, which must be the only one that the program has. */
  public boolean hasBug(String bug) {
    String given = get("--bug", "none");
    if (!given.equals("none") && !given.equals(bug)) {
      throw new IllegalArgumentException("the bug is none or " + bug + ", not " + given);
    }
    return given.equals(bug);
  }

  List<String> all(String name) {
    return IntStream.range(0, words.size() / 2)
        .filter(i -> words.get(2 * i).equals(name))
        .mapToObj(i -> words.get(2 * i + 1))
        .toList();
  }
}
