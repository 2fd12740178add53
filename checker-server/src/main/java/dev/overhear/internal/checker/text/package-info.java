/** Words for people: errors, durations, suggestions, and events as sentences. No I/O. */
@NullMarked
package dev.overhear.internal.checker.text;

import org.jspecify.annotations.NullMarked;
