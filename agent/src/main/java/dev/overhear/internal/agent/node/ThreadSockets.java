package dev.overhear.internal.agent.node;

import dev.overhear.internal.protocol.message.ToChecker;

/** The connections that one thread has used last. They give its tapped messages their peers. */
public final class ThreadSockets {
  private final Node node;
  private final long id;
  private long lastRead;
  private long lastWritten;
  private boolean awaitsWrite;

  ThreadSockets(Node node) {
    this.node = node;
    id = node.nextSocketId();
  }

  public long lastRead() {
    return lastRead;
  }

  public long lastWritten() {
    return lastWritten;
  }

  /** Has the thread's next write reported, under the number that it returns. */
  public long awaitWrite() {
    awaitsWrite = true;
    return id;
  }

  public void used(long socket, boolean reading) {
    if (reading) {
      lastRead = socket;
      return;
    }
    lastWritten = socket;
    if (awaitsWrite) {
      awaitsWrite = false;
      node.journal().append(new ToChecker.Carried(id, socket, node.getAsLong()));
    }
  }
}
