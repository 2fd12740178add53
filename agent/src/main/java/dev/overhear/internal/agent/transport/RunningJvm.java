package dev.overhear.internal.agent.transport;

import dev.overhear.internal.agent.connection.Sockets;
import dev.overhear.internal.agent.host.KernelSockets;
import dev.overhear.internal.agent.host.Log;
import dev.overhear.internal.agent.host.Waits;
import dev.overhear.internal.agent.node.Node;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;

/** Finds what an agent that is attached to a running JVM has missed. */
final class RunningJvm implements Runnable {
  private static final String BLIND_SPOT =
      "a thread is still in a read that began before the agent was attached";
  private static final long POLL_MILLIS = 50;

  private final Node node;
  private final List<Thread> unseenReaders = new ArrayList<>();

  private RunningJvm(Node node) {
    this.node = node;
  }

  static void discover(Sockets sockets) {
    for (int fd : new KernelSockets("tcp").ownListeners()) {
      try {
        // Its transport is not known, so only a hooked accept can prove that a connection is safe
        // to stamp.
        sockets.connections().listening(fd, JdkNatives.localAddress(Descriptors.of(fd)), true);
      } catch (IOException closedMeanwhile) {
        Log.debug("listener " + fd + " is gone");
      }
    }
    RunningJvm jvm = new RunningJvm(sockets.node());
    for (Map.Entry<Thread, StackTraceElement[]> thread : Thread.getAllStackTraces().entrySet()) {
      if (isInUnseenRead(thread.getValue())) {
        jvm.unseenReaders.add(thread.getKey());
      }
    }
    if (!jvm.unseenReaders.isEmpty()) {
      sockets.node().blindSpots().add(BLIND_SPOT);
      Thread watcher = new Thread(jvm, "overhear-attach");
      watcher.setDaemon(true);
      watcher.start();
    }
  }

  /** Waits until each of those reads has returned, since what it gets passes no hook. */
  @Override
  public void run() {
    for (Thread reader : unseenReaders) {
      while (isInUnseenRead(reader.getStackTrace())) {
        Waits.await(new CountDownLatch(1), POLL_MILLIS);
      }
    }
    node.blindSpots().remove(BLIND_SPOT);
  }

  private static boolean isInUnseenRead(StackTraceElement[] stack) {
    for (StackTraceElement frame : stack) {
      if (frame.getClassName().startsWith("java.overhear.")) {
        return false;
      }
    }
    String call = stack.length == 0 ? "" : stack[0].getClassName() + "." + stack[0].getMethodName();
    return call.matches("sun\\.nio\\.ch\\.(Socket|Datagram)\\w+\\.(read|readv|receive)0");
  }
}
