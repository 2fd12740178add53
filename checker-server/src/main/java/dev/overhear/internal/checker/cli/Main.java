package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.text.InputException;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The {@code overhear} command. */
@Command(
    name = "overhear",
    description = "Checks safety and liveness of distributed JVM systems while they run.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Installation.class)
public final class Main {
  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          RunCommand.class,
          ServeCommand.class,
          AttachCommand.class,
          FaultCommand.class,
          CheckCommand.class,
          ViewCommand.class,
          VerdictsCommand.class,
          InspectCommand.class,
          ExportCommand.class,
          InitCommand.class,
          AgentPathCommand.class,
          CompletionCommand.class);

  private Main() {}

  public static void main(String[] arguments) {
    int code = ExitCode.CRASH;
    try {
      code = commandLine(arguments.length == 0 ? "" : arguments[0]).execute(arguments);
    } catch (Throwable e) {
      code = fail(e);
    } finally {
      Console.OUT.flush();
      // Not exit: after a signal the JVM is already exiting, and waits for this code.
      Runtime.getRuntime().halt(code);
    }
  }

  private static CommandLine commandLine(String name) {
    CommandLine commandLine = new CommandLine(new Main());
    commandsFor(name).forEach(commandLine::addSubcommand);
    commandLine
        .setOut(Console.OUT)
        .setErr(Console.ERR)
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler((problem, arguments) -> explainUsage(problem))
        .setExecutionExceptionHandler((problem, command, parsed) -> fail(problem));
    // Set here, so that the subcommands do not inherit it.
    commandLine
        .getCommandSpec()
        .usageMessage()
        .footerHeading("%nExamples:%n")
        .footer(
            "  overhear demo",
            "  overhear run --record run.rec -- java -jar cluster.jar",
            "  overhear init run.rec",
            "  overhear check run.rec --spec overhear.spec --report report.html");
    Optional.ofNullable(commandLine.getSubcommands().get("run"))
        .ifPresent(run -> run.setStopAtPositional(true));
    return commandLine;
  }

  /**
   * Setting up a command takes time, so the others are left out where one is named that does not
   * list them.
   */
  private static List<Class<?>> commandsFor(String name) {
    for (Class<?> command : COMMANDS) {
      if (command != CompletionCommand.class
          && command.getAnnotation(Command.class).name().equals(name)) {
        return List.of(command);
      }
    }
    return COMMANDS;
  }

  private static int explainUsage(CommandLine.ParameterException problem) {
    CommandLine command = problem.getCommandLine();
    Console.tell(String.valueOf(problem.getMessage()));
    if (command.getParent() == null
        && !(problem instanceof CommandLine.UnmatchedArgumentException)) {
      command.usage(Console.ERR);
    } else if (!CommandLine.UnmatchedArgumentException.printSuggestions(problem, Console.ERR)) {
      Console.ERR.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    }
    Console.ERR.flush();
    return ExitCode.BAD_INPUT;
  }

  private static int fail(Throwable problem) {
    if (problem instanceof InputException) {
      Console.tell(String.valueOf(problem.getMessage()));
      return ExitCode.BAD_INPUT;
    }
    Console.tell("internal error, so there is no verdict:");
    problem.printStackTrace(Console.ERR);
    Console.ERR.flush();
    return ExitCode.CRASH;
  }
}
