/** Programs that the benchmarks run in JVMs of their own. They know nothing of Overhear. */
@NullMarked
package dev.overhear.internal.benchmark.programs;

import org.jspecify.annotations.NullMarked;
