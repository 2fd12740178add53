/** Traces on disk: recordings and JSON Lines. */
@NullMarked
package dev.overhear.internal.checker.store;

import org.jspecify.annotations.NullMarked;
