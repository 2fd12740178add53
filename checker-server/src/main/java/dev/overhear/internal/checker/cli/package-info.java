/** The command line. */
@NullMarked
package dev.overhear.internal.checker.cli;

import org.jspecify.annotations.NullMarked;
