package dev.overhear.internal.benchmark.programs;

import com.espertech.esper.common.client.EventBean;
import com.espertech.esper.common.client.EventSender;
import com.espertech.esper.common.client.configuration.Configuration;
import com.espertech.esper.compiler.client.CompilerArguments;
import com.espertech.esper.compiler.client.EPCompileException;
import com.espertech.esper.compiler.client.EPCompilerProvider;
import com.espertech.esper.runtime.client.EPDeployException;
import com.espertech.esper.runtime.client.EPEventService;
import com.espertech.esper.runtime.client.EPRuntime;
import com.espertech.esper.runtime.client.EPRuntimeProvider;
import com.espertech.esper.runtime.client.EPStatement;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Runs a file of Esper statements over the polling CSV, with its timer, locks and dispatch order
 * off. It prints each alarm.
 */
public final class EsperPolling {
  private static final List<String> KINDS = List.of("SQ", "RQ", "SR", "RR", "SO", "RO");

  private EsperPolling() {}

  /** An event, as a bean. */
  public static final class Message {
    private final CsvLine line;

    Message(CsvLine line) {
      this.line = line;
    }

    public int getId() {
      return line.id();
    }

    public int getPeer() {
      return line.pollee();
    }

    public int getV() {
      return line.value();
    }

    public int getBit() {
      return 1 << line.pollee();
    }
  }

  public static void main(String[] arguments)
      throws IOException, EPCompileException, EPDeployException {
    Configuration configuration = new Configuration();
    KINDS.forEach(kind -> configuration.getCommon().addEventType(kind, Message.class));
    configuration.getRuntime().getThreading().setInternalTimerEnabled(false);
    configuration.getRuntime().getThreading().setListenerDispatchPreserveOrder(false);
    configuration.getRuntime().getThreading().setInsertIntoDispatchPreserveOrder(false);
    configuration.getRuntime().getThreading().setNamedWindowConsumerDispatchPreserveOrder(false);
    configuration.getRuntime().getExecution().setDisableLocking(true);
    EPRuntime runtime = EPRuntimeProvider.getDefaultRuntime(configuration);
    EPEventService events = runtime.getEventService();
    events.advanceTime(0);
    for (EPStatement statement :
        runtime
            .getDeploymentService()
            .deploy(
                EPCompilerProvider.getCompiler()
                    .compile(
                        Files.readString(Path.of(arguments[0])),
                        new CompilerArguments(configuration)))
            .getStatements()) {
      if (statement.getName().matches("[SL][12]m?")) {
        statement.addListener(
            (added, removed, source, own) -> print(statement.getName().substring(0, 2), added));
      }
    }
    EventSender[] senders = KINDS.stream().map(events::getEventSender).toArray(EventSender[]::new);
    long startNs = System.nanoTime();
    try (BufferedReader csv = Files.newBufferedReader(Path.of(arguments[1]))) {
      long millis = 0;
      for (String text = csv.readLine(); text != null; text = csv.readLine()) {
        CsvLine line = CsvLine.parse(text);
        if (line.millis() > millis) {
          millis = line.millis();
          events.advanceTime(millis);
        }
        senders[line.kind()].sendEvent(new Message(line));
      }
    }
    System.out.println("nanoseconds " + (System.nanoTime() - startNs));
  }

  private static void print(String property, EventBean[] alarms) {
    for (EventBean alarm : alarms) {
      System.out.println(property + " " + alarm.get("id"));
    }
  }
}
