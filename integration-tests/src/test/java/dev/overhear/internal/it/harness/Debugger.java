package dev.overhear.internal.it.harness;

import static org.awaitility.Awaitility.await;

import com.sun.jdi.AbsentInformationException;
import com.sun.jdi.Bootstrap;
import com.sun.jdi.Location;
import com.sun.jdi.Method;
import com.sun.jdi.ObjectCollectedException;
import com.sun.jdi.ThreadReference;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.connect.Connector;
import com.sun.jdi.connect.IllegalConnectorArgumentsException;
import com.sun.jdi.connect.ListeningConnector;
import com.sun.jdi.event.BreakpointEvent;
import com.sun.jdi.event.EventSet;
import com.sun.jdi.request.BreakpointRequest;
import com.sun.jdi.request.EventRequest;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;

/** Holds one thread of a JVM at a chosen place, so that a race goes the rare way every time. */
public final class Debugger implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private final ListeningConnector connector =
      Bootstrap.virtualMachineManager().listeningConnectors().stream()
          .filter(known -> known.name().equals("com.sun.jdi.SocketListen"))
          .findFirst()
          .orElseThrow();
  private final Map<String, Connector.Argument> arguments = connector.defaultArguments();
  private final String port;
  private VirtualMachine jvm;

  public Debugger() throws IOException, IllegalConnectorArgumentsException {
    arguments.get("localAddress").setValue("127.0.0.1");
    arguments.get("port").setValue("0");
    arguments.get("timeout").setValue(String.valueOf(PATIENCE.toMillis()));
    port = connector.startListening(arguments).replaceFirst(".*:", "");
    arguments.get("port").setValue(port);
  }

  /** The flag of the JVM to debug. */
  public String flag() {
    return "-agentlib:jdwp=transport=dt_socket,suspend=n,address=127.0.0.1:" + port;
  }

  public void awaitJvm() throws IOException, IllegalConnectorArgumentsException {
    jvm = connector.accept(arguments);
  }

  /** Holds the next thread that enters a method of a loaded class. */
  public void holdBefore(String type, String method) {
    hold(method(type, method).location());
  }

  /** Holds the next thread that comes to the end of a void method of a loaded class. */
  public void holdAfter(String type, String method) throws AbsentInformationException {
    List<Location> lines = method(type, method).allLineLocations();
    hold(lines.get(lines.size() - 1));
  }

  /** Waits until a thread is held, and returns what lets it go on. */
  public Runnable awaitHeld() throws InterruptedException {
    while (true) {
      EventSet events =
          Objects.requireNonNull(jvm.eventQueue().remove(PATIENCE.toMillis()), "nothing was held");
      if (events.stream().anyMatch(BreakpointEvent.class::isInstance)) {
        return events::resume;
      }
    }
  }

  public void awaitEndOf(String thread) {
    awaitThreads(thread, "end", List::isEmpty);
  }

  public void awaitWaitOf(String thread) {
    awaitThreads(
        thread,
        "wait",
        named ->
            named.stream().anyMatch(live -> live.status() == ThreadReference.THREAD_STATUS_WAIT));
  }

  @Override
  public void close() throws IOException, IllegalConnectorArgumentsException {
    connector.stopListening(arguments);
  }

  private void awaitThreads(String name, String what, Predicate<List<ThreadReference>> condition) {
    await("the " + what + " of " + name)
        .atMost(PATIENCE)
        .ignoreException(ObjectCollectedException.class)
        .until(
            () ->
                condition.test(
                    jvm.allThreads().stream().filter(live -> live.name().equals(name)).toList()));
  }

  private Method method(String type, String name) {
    return jvm.classesByName(type).get(0).methodsByName(name).get(0);
  }

  private void hold(Location place) {
    BreakpointRequest request = jvm.eventRequestManager().createBreakpointRequest(place);
    request.setSuspendPolicy(EventRequest.SUSPEND_EVENT_THREAD);
    request.addCountFilter(1);
    request.enable();
  }
}
