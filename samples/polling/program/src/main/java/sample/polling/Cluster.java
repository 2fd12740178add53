package sample.polling;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import sample.shared.Jvms;

/** Starts one poller and its pollees. */
public final class Cluster {
  private Cluster() {}

  public static void main(String[] words) throws IOException, InterruptedException {
    Settings settings = Settings.parse(words);
    Jvms jvms = new Jvms(settings.arguments());
    Process poller = jvms.start(Poller.class, "p");
    String port = Jvms.portOf(poller);
    for (int i = 1; i <= settings.pollees(); i++) {
      jvms.start(Pollee.class, "r" + i, "--port", port);
    }
    poller.inputReader(UTF_8).lines().forEach(System.out::println);
    jvms.exit();
  }
}
