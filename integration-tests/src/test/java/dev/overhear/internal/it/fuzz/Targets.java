package dev.overhear.internal.it.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.agent.framing.Conversation;
import dev.overhear.internal.agent.framing.MessageSplitter;
import dev.overhear.internal.agent.host.Memory;
import dev.overhear.internal.agent.journal.Entry;
import dev.overhear.internal.agent.stream.Frames;
import dev.overhear.internal.agent.stream.Kernel;
import dev.overhear.internal.agent.stream.Spare;
import dev.overhear.internal.agent.stream.StrippingReader;
import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.config.ConfigReader;
import dev.overhear.internal.checker.config.Decoding;
import dev.overhear.internal.checker.decode.Decoder;
import dev.overhear.internal.checker.decode.Redaction;
import dev.overhear.internal.checker.engine.Monitor;
import dev.overhear.internal.checker.hub.Hub;
import dev.overhear.internal.checker.hub.Surroundings;
import dev.overhear.internal.checker.order.Intake;
import dev.overhear.internal.checker.order.Sequencer;
import dev.overhear.internal.checker.relay.Parcel;
import dev.overhear.internal.checker.report.ReportCodec;
import dev.overhear.internal.checker.spec.SpecLoader;
import dev.overhear.internal.checker.store.StoredTrace;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.protocol.link.CheckerLink;
import dev.overhear.internal.protocol.link.SharedKey;
import dev.overhear.internal.protocol.message.Framing;
import dev.overhear.internal.protocol.message.Kin;
import dev.overhear.internal.protocol.message.Outgoing;
import dev.overhear.internal.protocol.message.Route;
import dev.overhear.internal.protocol.message.ToChecker;
import dev.overhear.internal.protocol.message.Traffic;
import dev.overhear.property.internal.Definition;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.zip.CRC32C;

/**
 * Our own parsers, each fed arbitrary bytes. All may refuse their input, but only in the way that
 * their callers expect.
 */
public final class Targets {
  public static final Map<String, Target> ALL =
      Map.of(
          "datagrams",
          Targets::datagrams,
          "children",
          Targets::children,
          "frames",
          Targets::frames,
          "recordings",
          Targets::recordings,
          "traces",
          Targets::traces,
          "specs",
          Targets::specs,
          "configs",
          Targets::configs);

  private static final SharedKey KEY = SharedKey.of("the key of the fuzzer".getBytes(UTF_8));
  private static final InetSocketAddress FROM =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 1);
  private static final int MAX_BYTES = 4_096;
  private static final ByteBuffer MEMORY = ByteBuffer.allocateDirect(MAX_BYTES);
  private static final List<Framing> FRAMINGS =
      List.of(
          Framing.Plain.GUESSED,
          Framing.Plain.HTTP,
          Framing.Plain.RESP,
          new Framing.Delimiter(0x0d0a, 2),
          new Framing.LengthPrefixed(1, 2, true, -1, 3),
          new Framing.LengthPrefixed(0, 0, true, 0, 0));
  private static final List<Definition> PROPERTIES =
      new SpecLoader()
              .load(
                  "fuzz",
                  "safety S: each a sent _() as s has within 1s some _ received _() as r where s"
                      + " before r")
              .stream()
              .<Definition>map(SpecLoader.Stated::property)
              .toList();
  private static final Path FILE = temporaryFile();

  /** One parser. */
  public interface Target {
    void accept(byte[] input) throws IOException;
  }

  private Targets() {}

  /** Jazzer's entry. The system property {@code fuzz.target} names the parser. */
  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    ALL.get(System.getProperty("fuzz.target")).accept(input);
  }

  /**
   * The bytes as a datagram at both ends, and then as the messages of an agent that has the key.
   */
  private static void datagrams(byte[] input) {
    List<Outgoing> first =
        List.of(
            new ToChecker.Hello("n", true, "r", 1, "", false, "", true, 0, 0),
            new ToChecker.Opened(0, 0, new Route(FROM, FROM), true, 0, false),
            new ToChecker.Bound(1, 2, FROM, List.of()));
    talk(first, input, new ToChecker.Progress(Long.MAX_VALUE / 4, 1_000_000));
  }

  /** The bytes as the entries of a child checker's parcel, as its messages, and as its verdicts. */
  private static void children(byte[] input) {
    Parcel parcel =
        new Parcel(
            "c", new Parcel.Span(Parcel.START, 1_000, 1_000, 1_000, false), List.of(), input);
    talk(
        List.of(
            new Kin.Enrol("c", false, false), new Kin.Delivery(ByteBuffer.wrap(parcel.encode()))),
        input,
        new Kin.Alive());
    try {
      ReportCodec.write(ReportCodec.read(new String(input, UTF_8)), MAX_BYTES);
    } catch (InputException refusal) {
      assertThat(refusal.getMessage()).isNotBlank();
    }
  }

  private static void talk(List<Outgoing> first, byte[] input, Outgoing last) {
    CheckerLink link = new CheckerLink(KEY, true);
    Intake intake = new Intake(new Sequencer(Config.DEFAULT, monitor(), 1 << 20));
    Hub hub = new Hub(KEY, Config.DEFAULT, intake.roll(), 1, new Loopback(link, intake));
    hub.receive(ByteBuffer.wrap(input), FROM, 0);
    link.receive(ByteBuffer.wrap(input), 0);
    link.stream().ping();
    hub.receive(link.poll(0), FROM, 0);
    first.forEach(message -> link.stream().send(message.encode()));
    for (ByteBuffer rest = ByteBuffer.wrap(input); rest.hasRemaining(); ) {
      int length = Math.min(rest.get() & 0xff, rest.remaining());
      link.stream().send(rest.slice(rest.position(), length));
      rest.position(rest.position() + length);
    }
    link.stream().send(last.encode());
    for (ByteBuffer next = link.poll(1); next != null; next = link.poll(1)) {
      hub.receive(next, FROM, 1);
    }
    hub.tick(2_000_000);
    hub.finish(3_000_000);
  }

  /**
   * The bytes after a marker, as a stamped stream; and what they hold, through a framing and the
   * decoders.
   */
  private static void frames(byte[] input) {
    if (input.length < 2) {
      return;
    }
    Framing framing = FRAMINGS.get((input[0] & 0x7f) % FRAMINGS.size());
    Config.Reading reading = new Config.Reading(framing, Decoding.Plain.GUESSED, "type");
    Decoder decoder =
        new Decoder(
            new Config.Channel("c", List.of(), false, reading, reading, Set.of()),
            input[1] < 0,
            new Redaction(List.of()));
    MessageSplitter splitter =
        new MessageSplitter(
            (entry, stamp) -> decode(entry, decoder), new Conversation(), true, false);
    splitter.follow(framing, 200);
    byte[] marker = Frames.marker(KEY);
    ByteBuffer wire =
        ByteBuffer.allocate(marker.length + input.length)
            .put(marker, 0, input[0] < 0 ? marker.length : 0)
            .put(input, 2, input.length - 2)
            .flip();
    StrippingReader reader =
        new StrippingReader(new Replay(wire, 1 + (input[1] & 0x7f)), splitter, marker);
    reader.expectMarker();
    try {
      do {
        reader.buffers().add(Memory.addressOf(MEMORY), MAX_BYTES);
      } while (reader.read() > 0);
    } catch (IOException e) {
      assertThat(e).hasMessageContaining("broke this stamped stream");
    }
  }

  /** The bytes as a block whose checksums are right, since a fuzzer could not guess those. */
  private static void recordings(byte[] input) throws IOException {
    ByteBuffer file =
        ByteBuffer.allocate(200 + input.length)
            .put("\u0089OVERHEAR\n\0\1".getBytes(StandardCharsets.ISO_8859_1));
    frame(file, ByteBuffer.allocate(26).put((byte) 'H').putLong(1).array());
    frame(
        file,
        ByteBuffer.allocate(17 + input.length)
            .put((byte) 'B')
            .putLong(0)
            .putLong(0)
            .put(input)
            .array());
    traces(Arrays.copyOf(file.array(), file.position()));
  }

  private static void traces(byte[] input) throws IOException {
    refusing(
        input,
        () -> {
          Monitor monitor = monitor();
          try (StoredTrace trace = StoredTrace.read(List.of(FILE))) {
            trace.play(monitor, () -> false);
          }
          monitor.finish();
        });
  }

  private static void specs(byte[] input) throws IOException {
    // An import would have it read whatever file the fuzzer names.
    if (!new String(input, UTF_8).matches("(?s).*import\\s*[^l\\s].*")) {
      refusing(
          input,
          () ->
              new SpecLoader()
                  .load("fuzz", new String(input, UTF_8))
                  .forEach(stated -> monitor().add(stated.property())));
    }
  }

  private static void configs(byte[] input) throws IOException {
    // These keys would have it look up names, and read files.
    String text = new String(input, StandardCharsets.ISO_8859_1);
    if (!text.contains("peers")
        && !text.contains("descriptors")
        && text.chars().allMatch(next -> next > 0 && next != '\\' && next != 0x1f)) {
      refusing(input, () -> ConfigReader.read(FILE, Map.of()));
    }
  }

  private static void refusing(byte[] input, Runnable parse) throws IOException {
    Files.write(FILE, input);
    try {
      parse.run();
    } catch (InputException refusal) {
      assertThat(refusal.getMessage()).contains("fuzz");
    }
  }

  private static long decode(Entry entry, Decoder decoder) {
    byte[] content = Arrays.copyOf(entry.kept, entry.keptLength + entry.freshLength);
    Memory.copy(entry.freshAddress, content, entry.keptLength, entry.freshLength);
    decoder.decode(
        new Traffic(
            entry.flags, 1, 1, 1, entry.end, entry.span, entry.size, ByteBuffer.wrap(content)));
    return 1;
  }

  private static void frame(ByteBuffer file, byte[] body) {
    file.putInt(body.length)
        .putInt(checksum(ByteBuffer.allocate(4).putInt(body.length).array()))
        .put(body)
        .putInt(checksum(body));
  }

  private static int checksum(byte[] bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes);
    return (int) crc.getValue();
  }

  private static Monitor monitor() {
    Monitor monitor = new Monitor(1 << 26, (property, description, violation) -> {});
    PROPERTIES.forEach(monitor::add);
    return monitor;
  }

  private static Path temporaryFile() {
    try {
      File file = File.createTempFile("fuzz", "");
      file.deleteOnExit();
      return file.toPath();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private record Loopback(CheckerLink link, Intake intake) implements Surroundings {
    @Override
    public void send(ByteBuffer datagram, InetSocketAddress to) {
      link.receive(datagram, 0);
    }

    @Override
    public void commit(byte[] batch) {
      intake.apply(batch);
    }

    @Override
    public boolean isBusy() {
      return false;
    }

    @Override
    public BooleanSupplier watch(ToChecker.Hello hello) {
      return () -> false;
    }

    @Override
    public void notice(String text) {}
  }

  private record Replay(ByteBuffer wire, int step) implements Kernel {
    @Override
    public int read(long address, int length) {
      int count = Math.min(Math.min(length, step), wire.remaining());
      Memory.copy(wire.array(), wire.position(), address, count);
      wire.position(wire.position() + count);
      return count == 0 ? -1 : count;
    }

    @Override
    public int write(long address, int length) {
      return length;
    }

    @Override
    public int available() {
      return wire.remaining();
    }

    @Override
    public boolean hasPeer() {
      return true;
    }

    @Override
    public boolean isEndOfStream(int status) {
      return status == -1;
    }

    @Override
    public int wouldBlock() {
      return -2;
    }

    @Override
    public Spare duplicate() throws IOException {
      throw new IOException("a replay has no descriptor");
    }
  }
}
