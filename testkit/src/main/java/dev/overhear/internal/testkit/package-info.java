/** Loads the checker that the testkit's jar carries. */
@NullMarked
package dev.overhear.internal.testkit;

import org.jspecify.annotations.NullMarked;
