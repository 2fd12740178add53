/** Synthetic runs with planted faults, and simulated agents that report them. */
@NullMarked
package dev.overhear.internal.benchmark.workload;

import org.jspecify.annotations.NullMarked;
