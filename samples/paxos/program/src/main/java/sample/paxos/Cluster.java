package sample.paxos;

import java.io.IOException;
import java.util.List;
import sample.shared.Arguments;
import sample.shared.Jvms;

/** Starts a client, two proposers and three acceptors. */
public final class Cluster {
  private Cluster() {}

  public static void main(String[] words) throws IOException, InterruptedException {
    Jvms jvms = new Jvms(Arguments.parse(words));
    jvms.start(Client.class, "client");
    for (String name : List.of("p1", "p2")) {
      jvms.start(Proposer.class, name);
    }
    for (String name : List.of("a1", "a2", "a3")) {
      jvms.start(Acceptor.class, name);
    }
    jvms.conduct();
    jvms.exit();
  }
}
