/**
 * The benchmarks. Each compares within one run, and checks its verdicts and its count of events.
 */
@NullMarked
package dev.overhear.internal.benchmark;

import org.jspecify.annotations.NullMarked;
