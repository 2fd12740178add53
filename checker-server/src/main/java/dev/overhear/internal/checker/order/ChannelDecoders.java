package dev.overhear.internal.checker.order;

import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.decode.Decoder;
import dev.overhear.internal.checker.decode.Redaction;
import java.io.Serializable;

/** The decoders of one channel. Datagrams have no server, and use the first. */
record ChannelDecoders(Decoder toServer, Decoder fromServer) implements Serializable {
  ChannelDecoders(Config.Channel channel, Redaction redaction) {
    this(new Decoder(channel, false, redaction), new Decoder(channel, true, redaction));
  }
}
