/** Lets a checker that records go on where the one before it stopped or was killed. */
@NullMarked
package dev.overhear.internal.checker.resume;

import org.jspecify.annotations.NullMarked;
