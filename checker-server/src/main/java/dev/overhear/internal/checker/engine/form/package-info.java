/** Reads, checks and rewrites formulas before they are compiled. */
@NullMarked
package dev.overhear.internal.checker.engine.form;

import org.jspecify.annotations.NullMarked;
