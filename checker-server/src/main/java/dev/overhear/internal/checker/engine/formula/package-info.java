/**
 * Compiled formulas: they evaluate to true, false or unknown, and explain a failure with a witness.
 */
@NullMarked
package dev.overhear.internal.checker.engine.formula;

import org.jspecify.annotations.NullMarked;
