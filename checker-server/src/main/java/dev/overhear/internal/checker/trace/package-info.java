/** The entries of a trace, which every source produces and every consumer takes. No I/O. */
@NullMarked
package dev.overhear.internal.checker.trace;

import org.jspecify.annotations.NullMarked;
