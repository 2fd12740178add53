/** Turns the bytes of a message into a type and fields. No I/O. */
@NullMarked
package dev.overhear.internal.checker.decode;

import org.jspecify.annotations.NullMarked;
