package sample.mutex;

import java.io.IOException;
import sample.shared.Arguments;
import sample.shared.Mesh;

/** What the contenders use. It never answers, so it passes no news from one of them to the next. */
public final class Resource {
  private Resource() {}

  public static void main(String[] words) throws IOException {
    new Mesh(Arguments.parse(words)).serveUntilAllAreDone(message -> {});
  }
}
