package dev.overhear.internal.it.simulation;

import dev.overhear.internal.agent.connection.Sockets;
import dev.overhear.internal.agent.fault.Injector;
import dev.overhear.internal.agent.node.Node;
import dev.overhear.internal.agent.report.Attendant;
import dev.overhear.internal.protocol.link.CheckerLink;
import dev.overhear.internal.protocol.message.ToChecker;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;

/** One run of one JVM: the agent's real journal and protocol, on a simulated clock and socket. */
final class SimulatedAgent {
  private static final long RETRY_US = 500 * Scheduler.MS;
  private static final long EXIT_US = 3_000 * Scheduler.MS;

  final String name;
  final InetSocketAddress address;
  final Node node;

  /** Whether its program runs. */
  boolean running = true;

  /** Whether its last report has been acknowledged. */
  boolean left;

  long pausedUntilUs;
  long cutOffUntilUs;

  private final Scheduler time;
  private final Network network;
  private final SimulatedChecker checker;
  private final Attendant attendant;
  private final boolean remote;
  private final double drift;
  private long offsetUs;
  private long lastJumpUs;
  private CheckerLink link;
  private boolean alive = true;
  private long generation;

  SimulatedAgent(
      String name,
      int port,
      Scheduler time,
      Network network,
      SimulatedChecker checker,
      Simulation.Trouble trouble) {
    this.name = name;
    this.time = time;
    this.network = network;
    this.checker = checker;
    address = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
    remote = trouble.skew() && time.chance(0.7);
    offsetUs = remote ? time.between(-500_000, 500_000) * Scheduler.MS : 0;
    drift = remote ? time.random.nextDouble(-1e-4, 1e-4) : 0;
    node =
        new Node(
            () -> time.nowUs + offsetUs + (long) (drift * time.nowUs),
            trouble.smallRings() && time.chance(0.5) ? 1 << 10 : 1 << 17);
    attendant =
        new Attendant(
            new Sockets(node, new Injector(node, false, () -> {})),
            new ToChecker.Hello(name, true, "peer", port, "here", false, "", false, 0, 0),
            membership -> {});
    connect();
  }

  boolean hasJoined() {
    return attendant.name() != null;
  }

  /** Runs some work when the process next can. */
  void run(Runnable work) {
    if (time.nowUs < pausedUntilUs) {
      time.after(pausedUntilUs - time.nowUs, () -> run(work));
    } else if (alive) {
      work.run();
    }
  }

  /** A machine of its own may be suspended as a whole, and then its clock stands still too. */
  void pause(long spanUs) {
    if (time.nowUs >= pausedUntilUs) {
      pausedUntilUs = time.nowUs + spanUs;
      jump(remote && time.chance(0.5) ? -spanUs : 0);
    }
  }

  void stepClock(long spanUs) {
    jump(remote ? spanUs : 0);
  }

  void exit() {
    run(
        () -> {
          running = false;
          attendant.leave(false);
          time.after(EXIT_US, () -> run(this::kill));
        });
  }

  void kill() {
    running = false;
    alive = false;
  }

  void receive(ByteBuffer datagram) {
    if (time.nowUs >= cutOffUntilUs) {
      run(() -> step(link != null && link.receive(datagram, node.localUs())));
    }
  }

  /** The system has answered that nothing listens. */
  void refused() {
    run(
        () -> {
          if (link != null) {
            link.troubled("nothing listens");
          }
        });
  }

  /**
   * A jump that just undoes the last is left out: no round trip can show the pair, as
   * docs/operations.md says.
   */
  private void jump(long spanUs) {
    if (spanUs != 0
        && !(spanUs * lastJumpUs < 0 && Math.abs(spanUs + lastJumpUs) < 3 * Network.MAX_DELAY_US)) {
      offsetUs += spanUs;
      lastJumpUs = spanUs;
    }
  }

  private void connect() {
    link = new CheckerLink(SimulatedChecker.KEY, false);
    attendant.begin(link, SimulatedChecker.KEY, () -> {});
    step(false);
  }

  private void step(boolean heard) {
    if (link == null) {
      return;
    }
    long current = ++generation;
    String trouble = attendant.listen(heard);
    if (trouble != null) {
      attendant.end();
      link = null;
      left = trouble.equals(Attendant.EXITED);
      alive = !left;
      time.after(RETRY_US, () -> run(this::connect));
      return;
    }
    long waitMillis = attendant.speak();
    for (ByteBuffer next = link.poll(node.localUs());
        next != null;
        next = link.poll(node.localUs())) {
      if (time.nowUs >= cutOffUntilUs) {
        network.send(next, datagram -> checker.receive(datagram, this));
      }
    }
    time.after(
        waitMillis * Scheduler.MS,
        () ->
            run(
                () -> {
                  if (current == generation) {
                    step(false);
                  }
                }));
  }
}
