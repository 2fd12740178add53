/** Shows verdicts to people and to programs. */
@NullMarked
package dev.overhear.internal.checker.report;

import org.jspecify.annotations.NullMarked;
