package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.files.OutputFiles;
import dev.overhear.internal.checker.report.JsonReport;
import dev.overhear.internal.checker.report.XmlReport;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.web.HtmlReport;
import dev.overhear.internal.checker.web.Status;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;

/** The kinds of report, by their files' extensions. */
enum ReportFormat {
  JSON,
  HTML,
  XML;

  static ReportFormat of(Path file) {
    return Stream.of(values())
        .filter(
            format -> OutputFiles.hasExtension(file, "." + format.name().toLowerCase(Locale.ROOT)))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "cannot write the report "
                        + file
                        + ": its name must end in .json, .html or .xml"));
  }

  void write(Status status, Path file) {
    switch (this) {
      case JSON -> JsonReport.write(status.report(), file);
      case HTML -> HtmlReport.write(status, file);
      case XML -> XmlReport.write(status.report(), file);
    }
  }
}
