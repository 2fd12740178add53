package dev.overhear.internal.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.decode.Decoder;
import dev.overhear.internal.checker.decode.Redaction;
import dev.overhear.internal.checker.store.BlockWriter;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.protocol.link.EndpointId;
import dev.overhear.internal.protocol.link.Envelope;
import dev.overhear.internal.protocol.link.Opener;
import dev.overhear.internal.protocol.link.Sealer;
import dev.overhear.internal.protocol.link.SharedKey;
import dev.overhear.internal.protocol.message.Traffic;
import dev.overhear.property.Event;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;

/** The small parts that every event passes, under JMH. */
@State(Scope.Thread)
public class Parts {
  private static final byte[] LINE =
      "{\"type\":\"outcome\",\"id\":123456,\"value\":7}\n".getBytes(UTF_8);
  private static final int DATAGRAM_BYTES = 8_000;

  private final SharedKey key = SharedKey.of(SharedKey.generate().getBytes(UTF_8));
  private final Sealer sealer = new Sealer(key);
  private final Opener opener = new Opener(key, sealer.id());
  private final ByteBuffer body = ByteBuffer.allocate(DATAGRAM_BYTES);
  private final ByteBuffer opened = ByteBuffer.allocate(Envelope.MAX_BYTES);
  private final Decoder decoder =
      new Decoder(Config.DEFAULT.channels().get(0), false, new Redaction(List.of()));
  private final Traffic traffic =
      new Traffic(0, 1, 1, 1, LINE.length, LINE.length, LINE.length, ByteBuffer.wrap(LINE));
  private final TraceEvent event =
      new TraceEvent(
          "p",
          "poller",
          1,
          1,
          1,
          Event.Kind.SENT,
          "r1",
          null,
          "outcome",
          decoder.decode(traffic).fields(),
          "c1:1",
          null,
          null);
  private final BlockWriter block = new BlockWriter();

  static void run(Bench bench) throws IOException {
    try {
      new Runner(
              new CommandLineOptions(
                  "-bm",
                  "avgt",
                  "-tu",
                  "ns",
                  "-f",
                  "1",
                  "-wi",
                  "3",
                  "-w",
                  "1s",
                  "-i",
                  "3",
                  "-r",
                  "1s",
                  "-v",
                  "SILENT",
                  Parts.class.getName()))
          .run()
          .forEach(
              result ->
                  Bench.print(
                      "%s: %.0f ns",
                      result.getPrimaryResult().getLabel(), result.getPrimaryResult().getScore()));
    } catch (RunnerException | CommandLineOptionException e) {
      throw new IOException(e);
    }
  }

  @Benchmark
  public boolean sealAndOpenADatagram() {
    return opener.open(sealer.seal(EndpointId.ANYONE, body.clear()), opened);
  }

  @Benchmark
  public Object decodeAJsonLine() {
    return decoder.decode(traffic);
  }

  @Benchmark
  public Object encodeAnEvent() {
    block.add(event);
    return block.isFull() ? block.take() : block;
  }
}
