/** Cuts a checker's trace into parcels for another checker, or for a topic. */
@NullMarked
package dev.overhear.internal.checker.relay;

import org.jspecify.annotations.NullMarked;
