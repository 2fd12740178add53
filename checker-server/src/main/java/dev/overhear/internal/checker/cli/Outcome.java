package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.verdict.Report;

/**
 * How a checking has ended.
 *
 * @param commandFailed whether a command ended by itself with a code other than 0
 * @param written whether all files could be written
 */
record Outcome(Report report, boolean commandFailed, boolean written) {
  int exitCode() {
    int code = ExitCode.of(report);
    if (code == ExitCode.VIOLATED) {
      return code;
    }
    return !written ? ExitCode.BAD_INPUT : commandFailed ? ExitCode.COMMAND_FAILED : code;
  }
}
