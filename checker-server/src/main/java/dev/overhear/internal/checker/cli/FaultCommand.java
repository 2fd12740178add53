package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.decode.JsonValues;
import dev.overhear.internal.checker.server.Uplink;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.protocol.link.SharedKey;
import dev.overhear.internal.protocol.message.ToChecker;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "fault",
    description = "Adds, removes and lists the fault rules of a running checker.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  overhear fault add drop --probability 0.1 --from pollee --contains reply",
      "  overhear fault add partition --between zk3 --between zk1,zk2 --duration 10s",
      "  overhear fault add '{action: delay, by: 20ms..80ms, to: r3}'",
      "  overhear fault remove 1"
    },
    subcommands = FaultCommand.Add.class)
final class FaultCommand {
  @Option(
      names = "--checker",
      paramLabel = "HOST:PORT",
      converter = Converters.Address.class,
      scope = CommandLine.ScopeType.INHERIT,
      description =
          "Where the checker takes reports. Default: $OVERHEAR_CHECKER, or 127.0.0.1:7470.")
  @Nullable InetSocketAddress checker;

  @Option(
      names = "--key-file",
      paramLabel = "FILE",
      scope = CommandLine.ScopeType.INHERIT,
      description = "The checker's key. Default: $OVERHEAR_KEY_FILE, or ~/.overhear/key.")
  @Nullable Path keyFile;

  @Command(name = "remove", description = "Takes a rule out of force. A partition heals.")
  void remove(
      @Parameters(paramLabel = "ID", description = "Its number, as 'add' and 'list' print it.")
          int id) {
    send("remove", String.valueOf(id));
  }

  @Command(name = "clear", description = "Takes all rules out of force.")
  void clear() {
    send("clear", "");
  }

  @Command(name = "list", description = "Lists the rules, and how many faults each has caused.")
  void list() {
    send("list", "");
  }

  private void send(String verb, String argument) {
    Map<String, String> environment = System.getenv();
    Path key =
        keyFile != null
            ? keyFile
            : Path.of(
                environment.getOrDefault(
                    ObservedRun.KEY_VARIABLE, SharedKey.defaultFile().toString()));
    InetSocketAddress address;
    try {
      address =
          checker != null
              ? checker
              : new Converters.Address()
                  .convert(
                      environment.getOrDefault(ObservedRun.CHECKER_VARIABLE, "127.0.0.1:7470"));
    } catch (CommandLine.TypeConversionException e) {
      throw new InputException(ObservedRun.CHECKER_VARIABLE + ": " + e.getMessage(), e);
    }
    Uplink.command(address, KeyFiles.read(key), new ToChecker.Command(verb, argument))
        .forEach(line -> Console.OUT.println(Words.printable(line)));
  }

  @Command(
      name = "add",
      description =
          "Puts a rule in force, on open connections too. It returns once the agents have it.")
  static final class Add implements Runnable {
    private static final int MAX_CHARS = 10_000;

    @CommandLine.ParentCommand FaultCommand parent = new FaultCommand();

    @Parameters(
        paramLabel = "ACTION",
        description =
            "drop, delay, duplicate, reorder, corrupt, partition or crash; or a whole rule in"
                + " YAML.")
    String action = "";

    @Option(names = "--channel", paramLabel = "NAME", description = "Only on this channel.")
    @Nullable String channel;

    @Option(
        names = "--from",
        paramLabel = "NODE-OR-ROLE",
        split = ",",
        description = "Only what these send.")
    @Nullable List<String> from;

    @Option(
        names = "--to",
        paramLabel = "NODE-OR-ROLE",
        split = ",",
        description = "Only what is sent to these.")
    @Nullable List<String> to;

    @Option(
        names = "--between",
        paramLabel = "GROUP",
        description =
            "One side of a partition, with commas. Repeatable; alone, it is cut from all others.")
    @Nullable List<String> between;

    @Option(
        names = "--contains",
        paramLabel = "TEXT",
        description = "Only messages with this text.")
    @Nullable String contains;

    @Option(names = "--probability", paramLabel = "P", description = "From 0 to 1. Default: 1.")
    @Nullable String probability;

    @Option(
        names = "--nth",
        paramLabel = "N",
        description = "Only the nth matching message of each link.")
    @Nullable String nth;

    @Option(
        names = "--count",
        paramLabel = "N",
        description = "At most this many faults on each link.")
    @Nullable String count;

    @Option(
        names = "--by",
        paramLabel = "D[..D]",
        description = "The length of a delay, or how long a reordered message waits.")
    @Nullable String by;

    @Option(names = "--start", paramLabel = "D", description = "In force after this long.")
    @Nullable String start;

    @Option(names = "--duration", paramLabel = "D", description = "In force for this long.")
    @Nullable String duration;

    @Override
    public void run() {
      Map<String, @Nullable Object> keys = new LinkedHashMap<>();
      keys.put("channel", channel);
      keys.put("from", from);
      keys.put("to", to);
      keys.put(
          "between",
          between == null
              ? null
              : between.stream().map(group -> List.of(group.split(",", -1))).toList());
      keys.put("contains", contains);
      keys.put("probability", probability);
      keys.put("nth", nth);
      keys.put("count", count);
      keys.put("by", by);
      keys.put("start", start);
      keys.put("duration", duration);
      keys.values().removeIf(Objects::isNull);
      boolean whole = action.contains(":");
      if (whole && !keys.isEmpty()) {
        throw new InputException("give the rule either in YAML or as options, not both");
      }
      Map<String, @Nullable Object> rule = new LinkedHashMap<>(Map.of("action", action));
      rule.putAll(keys);
      String text = whole ? action : JsonValues.text(rule);
      if (text.length() > MAX_CHARS) {
        throw new InputException("the rule is longer than " + Words.count(MAX_CHARS, "character"));
      }
      parent.send("add", text);
    }
  }
}
