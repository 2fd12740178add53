/**
 * Runs properties that come and go, and keeps those with plugin code from holding up the others.
 */
@NullMarked
package dev.overhear.internal.checker.panel;

import org.jspecify.annotations.NullMarked;
