package sample.mutex;

import java.io.IOException;
import java.util.List;
import sample.shared.Arguments;
import sample.shared.Jvms;

/** Starts three contenders, and the resource that they take turns to use. */
public final class Cluster {
  private Cluster() {}

  public static void main(String[] words) throws IOException, InterruptedException {
    Jvms jvms = new Jvms(Arguments.parse(words));
    jvms.start(Resource.class, "resource");
    for (String name : List.of("p1", "p2", "p3")) {
      jvms.start(Contender.class, name);
    }
    jvms.conduct();
    jvms.exit();
  }
}
