package dev.overhear.internal.checker.cli;

import picocli.CommandLine.Command;

@Command(
    name = "agent-path",
    description = "Prints the agent jar's absolute path, for -javaagent:.")
final class AgentPathCommand implements Runnable {
  @Override
  public void run() {
    Console.OUT.println(Installation.agentJar());
  }
}
