package sample.polling;

import java.io.IOException;
import sample.shared.Message;

/** Messages over TCP on loopback. Its threads are daemons. */
interface Transport {
  /** The other end of a connection. */
  interface Peer {
    void send(Message message);
  }

  /** Hears from connections, on the transport's threads. */
  interface Listener {
    default void connected(Peer peer) {}

    void received(Peer peer, Message message);

    void closed();
  }

  /** Returns the port, which is a free one if 0 is given. */
  int listen(int port, Listener listener) throws IOException;

  void connect(int port, Listener listener) throws IOException;
}
