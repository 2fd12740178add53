package dev.overhear.internal.checker.server;

import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.text.Words;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import java.net.InetSocketAddress;

/** Waits for a port to be taken. */
public final class Binding {
  private Binding() {}

  /** The option is the one that chooses the address. */
  public static Channel of(
      ChannelFuture binding, String protocol, InetSocketAddress address, String option) {
    if (!binding.awaitUninterruptibly().isSuccess()) {
      throw new InputException(
          "cannot listen on "
              + Words.address(address)
              + " ("
              + protocol
              + "): "
              + binding.cause().getMessage()
              + "; stop what has the port, or choose another address with "
              + option,
          binding.cause());
    }
    return binding.channel();
  }
}
