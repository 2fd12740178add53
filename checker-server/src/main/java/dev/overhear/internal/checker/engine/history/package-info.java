/** The events that one clause remembers, indexed by the values that it is looked up with. */
@NullMarked
package dev.overhear.internal.checker.engine.history;

import org.jspecify.annotations.NullMarked;
