/** The values of formulas, and the operators on them. What cannot be computed is unknown. */
@NullMarked
package dev.overhear.internal.checker.engine.value;

import org.jspecify.annotations.NullMarked;
