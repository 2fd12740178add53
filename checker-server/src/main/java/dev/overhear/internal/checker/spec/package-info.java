/** Turns spec files into the form that the engine compiles. */
@NullMarked
package dev.overhear.internal.checker.spec;

import org.jspecify.annotations.NullMarked;
