package dev.overhear.internal.checker.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.overhear.internal.checker.decode.JsonValues;
import dev.overhear.internal.checker.files.InputFiles;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** The formats that a trace can be written in. */
public enum ExportFormat {
  JSONL {
    @Override
    void writeTo(Path file, StoredTrace trace) throws IOException {
      try (JsonGenerator json = JsonValues.FACTORY.createGenerator(Files.newOutputStream(file))) {
        json.setRootValueSeparator(null);
        trace.forEachLine(
            (event, marks) -> {
              JsonValues.write(json, JsonLine.of(event, marks));
              json.writeRaw('\n');
            });
      }
    }
  },
  RECORDING {
    @Override
    void writeTo(Path file, StoredTrace trace) throws IOException {
      try (Recorder recorder = Recorder.create(file, Retention.ALL, false, notice -> {})) {
        trace.play(recorder, () -> false, false);
      }
    }
  },
  SHIVIZ {
    @Override
    void writeTo(Path file, StoredTrace trace) throws IOException {
      try (Writer out =
          new BufferedWriter(new OutputStreamWriter(Files.newOutputStream(file), UTF_8))) {
        trace.forEachLine(new ShivizWriter(out));
      }
    }
  };

  public void write(Path file, StoredTrace trace) {
    try {
      writeTo(file, trace);
    } catch (IOException e) {
      throw InputFiles.failure("write", file, e);
    }
  }

  abstract void writeTo(Path file, StoredTrace trace) throws IOException;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
