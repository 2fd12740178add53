package sample.paxos;

import java.io.IOException;
import sample.shared.Arguments;
import sample.shared.Mesh;
import sample.shared.Message;

/** Accepts a value unless it has promised a higher ballot not to. */
public final class Acceptor {
  private final Mesh mesh;
  private int promised;
  private int acceptedBallot;
  private String acceptedValue = "";

  private Acceptor(Mesh mesh) {
    this.mesh = mesh;
  }

  public static void main(String[] words) throws IOException {
    Mesh mesh = new Mesh(Arguments.parse(words));
    mesh.serveUntilAllAreDone(new Acceptor(mesh)::handle);
  }

  private void handle(Message message) {
    int ballot = message.number("ballot");
    if (ballot < promised) {
      return;
    }
    promised = ballot;
    if (message.type().equals("accept")) {
      acceptedBallot = ballot;
      acceptedValue = message.text("value");
    }
    Message answer = Message.of(message.type().equals("accept") ? "accepted" : "promise");
    mesh.send(
        message.text("from"),
        answer.with("ballot", ballot).with("prior", acceptedBallot).with("value", acceptedValue));
  }
}
