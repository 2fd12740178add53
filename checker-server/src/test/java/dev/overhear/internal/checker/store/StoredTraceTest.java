package dev.overhear.internal.checker.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class StoredTraceTest {
  private static final String TRACE =
      """
      {"node":"é","role":"poller","seq":1,"clock":1,"time":10,"kind":"started"}
      {"node":"r","clock":2,"time":11,"kind":"sent","peer":"é","type":"reply","fields":{"id":-7,"x":[1.5,null,true,{"y":"ü"}]},"message":"m"}
      {"node":"é","seq":4,"clock":3,"time":12,"kind":"received","peer":"r","channel":"c","message":"m","stamped":false,"undecoded":"cut","then":[{"mark":"tail","clock":5,"time":14}]}
      {"node":"é","seq":5,"clock":9,"time":19,"kind":"stopped","fields":{"clean":false}}
      """;

  @TempDir Path folder;

  @Test
  void survivesARoundTripThroughARecording() throws IOException {
    Path recording = export(write(TRACE.getBytes(UTF_8)), ExportFormat.RECORDING);

    assertThat(export(recording, ExportFormat.JSONL)).content(UTF_8).isEqualTo(TRACE);
  }

  @Test
  void marksEachHoleWhereItStarts() throws IOException {
    assertThat(play(write(TRACE.getBytes(UTF_8))))
        .extracting(
            entry ->
                entry.node()
                    + " "
                    + entry.clock()
                    + (entry instanceof Mark mark ? " " + mark.cause() + " " + mark.count() : ""))
        .containsExactly("é 1", "é 1 LOST 2", "r 2", "r 2 END 0", "é 3", "é 5 TAIL 0", "é 9");
  }

  @ParameterizedTest
  @MethodSource("dev.overhear.internal.checker.files.SavedFiles#ways")
  void isTheSameHoweverItWasSaved(Function<String, byte[]> way) throws IOException {
    assertThat(play(write(way.apply(TRACE)))).isEqualTo(play(write(TRACE.getBytes(UTF_8))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "\"clock\":2, | `` | 2: 'clock' is missing",
        "\"clock\":2 | \"clock\":\"2\" | 2: 'clock' must be a whole number",
        "\"clock\":9 | \"clock\":3 | 4: the clock of é goes from 3 to 3",
        "\"seq\":5 | \"seq\":2 | 4: the seq of é goes from 4 to 2",
        "received | recieved | 3: unknown kind 'recieved'; did you mean 'received'?",
        "\"fields\":{\"id | \"feilds\":{\"id | 2: unknown key 'feilds'; did you mean 'fields'?",
        "false}} | false} | 4: this line is not valid JSON",
        "\"started\"} | \"started\"}{} | 1: this line is not valid JSON: a second value",
        "\"started\" | \"started\",\"format\":2 | 1: this line has format 2"
      })
  void namesAMalformedLine(String good, String bad, String complaint) throws IOException {
    Path file = write(TRACE.replace(good, bad).getBytes(UTF_8));

    assertThatThrownBy(() -> play(file))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(file + ":" + complaint);
  }

  @Test
  void aRecordingThatIsCutAnywhereGivesItsWholeBlocksAndAWarning() throws IOException {
    byte[] whole = Files.readAllBytes(export(write(TRACE.getBytes(UTF_8)), ExportFormat.RECORDING));
    byte[] block = new Frame(Frame.BLOCK, 1, 1, new byte[] {1, 2, 3}).encode().array();
    for (int kept = 1; kept < block.length; kept++) {
      Path torn = Files.write(write(whole), Arrays.copyOf(block, kept), StandardOpenOption.APPEND);

      try (StoredTrace trace = StoredTrace.read(List.of(torn))) {
        assertThat(trace.warnings())
            .singleElement()
            .asString()
            .contains("ends in the middle of a block");
      }
      assertThat(play(torn)).hasSize(7);
    }
  }

  @Test
  void aChangeToAnyByteOfARecordingIsAnError() throws IOException {
    byte[] whole = Files.readAllBytes(export(write(TRACE.getBytes(UTF_8)), ExportFormat.RECORDING));
    for (int i = 0; i < whole.length; i++) {
      byte[] changed = whole.clone();
      changed[i] ^= 0x10;
      Path file = write(changed);

      assertThatThrownBy(() -> play(file), "byte %d", i)
          .isInstanceOf(InputException.class)
          .hasMessageContaining(file.toString());
    }
  }

  @Test
  void sortsMoreThanFitsInItsMemory() throws IOException {
    Path file = folder.resolve("large.jsonl");
    try (Writer out = Files.newBufferedWriter(file)) {
      for (int node = 0; node < 2; node++) {
        for (int i = 0; i < 10_000; i++) {
          out.write(
              "{\"node\":\"n%d\",\"clock\":%d,\"time\":0,\"kind\":\"did\",\"type\":\"%s\"}\n"
                  .formatted(node, 2 * i + node, i + "x".repeat(1_000)));
        }
      }
    }

    assertThat(play(file))
        .filteredOn(TraceEvent.class::isInstance)
        .extracting(TraceEntry::clock)
        .isEqualTo(LongStream.range(0, 20_000).boxed().toList());
  }

  private Path write(byte[] content) throws IOException {
    return Files.write(Files.createTempFile(folder, "trace", ""), content);
  }

  private Path export(Path file, ExportFormat format) {
    Path output = folder.resolve("exported." + format);
    try (StoredTrace trace = StoredTrace.read(List.of(file))) {
      format.write(output, trace);
    }
    return output;
  }

  private static List<TraceEntry> play(Path file) {
    List<TraceEntry> entries = new ArrayList<>();
    try (StoredTrace trace = StoredTrace.read(List.of(file))) {
      trace.play(entries::add, () -> false);
    }
    return entries;
  }
}
