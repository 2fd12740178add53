/**
 * Turns what agents report, whenever it arrives, into one trace in clock order. No I/O; time is
 * passed in.
 */
@NullMarked
package dev.overhear.internal.checker.order;

import org.jspecify.annotations.NullMarked;
