package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.verdict.Report;

/** The verdicts that another process has given: so far, or at its end. */
record Word(Report report, boolean last) {}
