package dev.overhear.internal.protocol.message;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import java.util.List;
import org.junit.jupiter.api.Test;

class MessagesTest {
  private static final ToAgent.Faults FAULTS =
      new ToAgent.Faults(
          7,
          List.of(
              new FaultRule(
                  1,
                  FaultAction.DELAY,
                  new FaultRule.Links(2, List.of("a"), List.of("b"), List.of(List.of("c", "d"))),
                  "x",
                  0.5,
                  3,
                  4,
                  new FaultRule.Span(5, 6),
                  new FaultRule.Span(7, 8),
                  true)));
  private static final Route ROUTE =
      new Route(new InetSocketAddress("::1", 65_000), new InetSocketAddress("127.0.0.1", 7000));
  private static final AgentConfig CONFIG =
      new AgentConfig(
          true,
          99,
          List.of(
              new AgentConfig.Channel(
                  List.of(new AgentConfig.PortRange(60_000, 65_535)),
                  true,
                  Framing.Plain.LINES,
                  new Framing.Delimiter(0xd0a, 2),
                  true,
                  false),
              new AgentConfig.Channel(
                  List.of(new AgentConfig.PortRange(7000, 7000)),
                  false,
                  new Framing.LengthPrefixed(1, 2, false, -2, 3),
                  Framing.Plain.HTTP,
                  false,
                  true)),
          List.of(ROUTE.listener()),
          List.of(new Tap("a.B", "c", "(int)", true, Tap.Carrier.LAST_READ, List.of("arg0.d[1]"))));

  @Test
  void whatAnAgentSaysReadsBackTheSame() {
    List<ToChecker> messages =
        List.of(
            new ToChecker.Hello("nœud".repeat(50), true, "role", 42, "net", true, "7", true, 8, 9),
            new ToChecker.Rejected(3),
            new ToChecker.Named(1, "n"),
            new ToChecker.Woven(1, false, true, List.of("a()")),
            new ToChecker.Carried(1, 2, 3),
            new ToChecker.Claim(1, 65_535, End.DATAGRAM),
            new ToChecker.Ask(1, ROUTE, End.LISTENING),
            new ToChecker.Linked(1, 2, true),
            new ToChecker.Bound(1, 2, ROUTE.dialer(), List.of(ROUTE.listener())),
            new ToChecker.Answer(3, true),
            new ToChecker.Opened(1, 2, ROUTE, true, AgentConfig.NO_CHANNEL, true),
            new ToChecker.Closed(1, 2),
            new ToChecker.Lost(1, 2),
            new ToChecker.Progress(1, 2),
            new ToChecker.Blind("text"),
            new ToChecker.Goodbye(1, 2, false),
            new ToChecker.Placed(1, 2, 3, 4),
            new ToChecker.Unfit(1, "why"),
            new ToChecker.Command("add", "rule"),
            new Traffic(
                Traffic.TAPPED | Traffic.UNFRAMED, 1, 2, 3, 4, 5, 6, UTF_8.encode("content")));

    assertThat(messages)
        .allSatisfy(message -> assertThat(ToChecker.read(message.encode())).isEqualTo(message));
  }

  @Test
  void whatTheCheckerSaysReadsBackTheSame() {
    List<ToAgent> messages =
        List.of(
            new ToAgent.Welcome("n", 5, 6, 1, -2, CONFIG, FAULTS),
            FAULTS,
            new ToAgent.Outcome(true, List.of("a", "b")),
            new ToAgent.Question(1, ROUTE, End.DIALING, true, new Party("n", "r")),
            new ToAgent.Reply(1, true, Party.UNKNOWN),
            new ToAgent.CatchUp(1));

    assertThat(messages)
        .allSatisfy(message -> assertThat(ToAgent.read(message.encode())).isEqualTo(message));
  }

  @Test
  void theListenersPortChoosesTheChannelBeforeTheDialers() {
    assertThat(CONFIG.channelOf(ROUTE)).isEqualTo(1);
    assertThat(CONFIG.channelOf(new Route(ROUTE.dialer(), new InetSocketAddress("::1", 80))))
        .isEqualTo(0);
    assertThat(
            CONFIG.channelOf(
                new Route(new InetSocketAddress("::1", 81), new InetSocketAddress("::1", 80))))
        .isEqualTo(AgentConfig.NO_CHANNEL);
  }
}
