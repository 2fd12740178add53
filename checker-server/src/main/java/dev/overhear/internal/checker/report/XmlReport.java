package dev.overhear.internal.checker.report;

import dev.overhear.internal.checker.files.InputFiles;
import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.checker.verdict.PropertyResult;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.internal.checker.verdict.Verdict;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/**
 * The report as JUnit XML: a test case for each property. One that is undecided is an error, so
 * that no build passes on it.
 */
public final class XmlReport {
  private static final int SHOWN_PER_PROPERTY = 20;
  private static final Pattern ILLEGAL = Pattern.compile("[\\p{Cs}\\x{FFFE}\\x{FFFF}]");

  private XmlReport() {}

  public static void write(Report report, Path file) {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      XMLStreamWriter xml =
          XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(out, "UTF-8");
      xml.writeStartDocument("UTF-8", "1.0");
      xml.writeCharacters("\n");
      xml.writeStartElement("testsuite");
      xml.writeAttribute("name", "overhear");
      xml.writeAttribute("tests", String.valueOf(report.properties().size()));
      xml.writeAttribute("failures", count(report, Verdict.VIOLATED));
      xml.writeAttribute("errors", count(report, Verdict.INCONCLUSIVE, Verdict.UNEXERCISED));
      xml.writeAttribute("skipped", "0");
      for (PropertyResult property : report.properties()) {
        xml.writeCharacters("\n  ");
        write(xml, property);
      }
      xml.writeCharacters("\n  ");
      xml.writeStartElement("system-out");
      xml.writeCharacters(legal(Wording.plain(Wording.summary(report))));
      xml.writeEndDocument();
      xml.flush();
    } catch (XMLStreamException e) {
      throw InputFiles.failure("write", file, new IOException(e.getMessage(), e));
    } catch (IOException e) {
      throw InputFiles.failure("write", file, e);
    }
  }

  private static void write(XMLStreamWriter xml, PropertyResult property)
      throws XMLStreamException {
    xml.writeStartElement("testcase");
    xml.writeAttribute("name", legal(Words.printable(property.name())));
    xml.writeAttribute("classname", "overhear." + property.kind());
    xml.writeAttribute("time", "0");
    if (property.verdict() != Verdict.HOLDS) {
      boolean violated = property.verdict() == Verdict.VIOLATED;
      xml.writeStartElement(violated ? "failure" : "error");
      xml.writeAttribute("type", property.verdict().word());
      xml.writeAttribute(
          "message",
          legal(
              Words.printable(
                  violated
                      ? property.violations().get(0).message()
                      : String.join("; ", property.reasons()))));
      xml.writeCharacters(
          legal(
              property.violations().stream()
                  .limit(SHOWN_PER_PROPERTY)
                  .map(
                      violation ->
                          Wording.plain(
                              Wording.violation(
                                  property.name(), property.description(), violation)))
                  .collect(Collectors.joining("\n"))));
      xml.writeEndElement();
    }
    xml.writeEndElement();
  }

  private static String count(Report report, Verdict... verdicts) {
    return String.valueOf(
        report.properties().stream()
            .filter(property -> List.of(verdicts).contains(property.verdict()))
            .count());
  }

  private static String legal(String printable) {
    return ILLEGAL.matcher(printable).replaceAll("\ufffd");
  }
}
