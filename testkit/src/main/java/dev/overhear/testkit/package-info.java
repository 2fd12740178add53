/**
 * Tests with Overhear: {@link dev.overhear.testkit.TestTrace} tries a property on a made-up run,
 * and {@link dev.overhear.testkit.Overhear} checks real JVMs from a JUnit test.
 */
@NullMarked
package dev.overhear.testkit;

import org.jspecify.annotations.NullMarked;
