package dev.overhear.internal.agent.journal;

import dev.overhear.internal.protocol.link.ReliableStream;
import dev.overhear.internal.protocol.message.ToChecker;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Reads a journal as the checker would, over a perfect network. */
public final class JournalTap implements JournalReader.Outlet {
  private final JournalReader reader;
  private final ReliableStream agent = new ReliableStream(true);
  private final ReliableStream checker = new ReliableStream(true);

  public JournalTap(Journal journal) {
    reader = new JournalReader(journal);
  }

  /** Returns what the agent has to say by now. */
  public List<ToChecker> drain() {
    List<ToChecker> messages = new ArrayList<>();
    reader.drainTo(this);
    while (!agent.isFlushed()) {
      for (ByteBuffer body = agent.poll(0); body != null; body = agent.poll(0)) {
        checker.receive(body, 0, true);
      }
      agent.receive(checker.poll(0), 0, true);
      for (ByteBuffer next = checker.nextMessage(); next != null; next = checker.nextMessage()) {
        messages.add(ToChecker.read(next));
      }
    }
    return messages;
  }

  @Override
  public boolean hasRoom() {
    return agent.hasRoom();
  }

  @Override
  public void send(ByteBuffer report) {
    agent.send(report);
  }

  @Override
  public long now() {
    return 0;
  }

  @Override
  public boolean isTimeProven(long mark) {
    return true;
  }
}
