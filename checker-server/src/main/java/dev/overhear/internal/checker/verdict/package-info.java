/** What checking produces. No I/O. */
@NullMarked
package dev.overhear.internal.checker.verdict;

import org.jspecify.annotations.NullMarked;
