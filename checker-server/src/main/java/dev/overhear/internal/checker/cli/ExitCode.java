package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.verdict.Report;

/** What the process's exit code means. */
final class ExitCode {
  static final int HOLDS = 0;
  static final int VIOLATED = 1;
  static final int BAD_INPUT = 2;
  static final int UNDECIDED = 3;
  static final int COMMAND_FAILED = 4;
  static final int CRASH = 70;

  private ExitCode() {}

  static int of(Report report) {
    return switch (report.verdict()) {
      case HOLDS -> HOLDS;
      case VIOLATED -> VIOLATED;
      case INCONCLUSIVE, UNEXERCISED -> UNDECIDED;
    };
  }
}
