package dev.overhear.internal.agent.host;

/** Makes the agent's threads. */
public final class Daemons {
  private Daemons() {}

  /** It is in the root group and has no inherited state, so that it pins nothing of the host. */
  public static Thread create(String name, Runnable work) {
    ThreadGroup group = Thread.currentThread().getThreadGroup();
    while (group.getParent() != null) {
      group = group.getParent();
    }
    Thread thread = new Thread(group, work, name, 0, false);
    thread.setContextClassLoader(null);
    thread.setDaemon(true);
    return thread;
  }
}
