/** The config file. */
@NullMarked
package dev.overhear.internal.checker.config;

import org.jspecify.annotations.NullMarked;
