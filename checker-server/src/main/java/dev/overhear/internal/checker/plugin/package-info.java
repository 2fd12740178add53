/** Finds properties in plugin jars. */
@NullMarked
package dev.overhear.internal.checker.plugin;

import org.jspecify.annotations.NullMarked;
