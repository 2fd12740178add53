package dev.overhear.internal.agent.node;

import dev.overhear.internal.agent.stream.Frames;
import dev.overhear.internal.protocol.link.SharedKey;
import dev.overhear.internal.protocol.message.AgentConfig;

/** One stay with one checker. Each is equal only to itself. */
public final class Membership {
  private final Checker checker;
  private final AgentConfig config;
  private final byte[] marker;

  public Membership(Checker checker, AgentConfig config, SharedKey key) {
    this.checker = checker;
    this.config = config;
    marker = Frames.marker(key);
  }

  public Checker checker() {
    return checker;
  }

  public AgentConfig config() {
    return config;
  }

  public byte[] marker() {
    return marker;
  }
}
