/**
 * Turns an ordered trace into verdicts. Nothing here does I/O, starts a thread or reads the
 * system's time.
 */
@NullMarked
package dev.overhear.internal.checker.engine;

import org.jspecify.annotations.NullMarked;
