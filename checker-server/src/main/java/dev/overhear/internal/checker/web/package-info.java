/** The HTTP side: the page and its routes, health, and metrics. */
@NullMarked
package dev.overhear.internal.checker.web;

import org.jspecify.annotations.NullMarked;
