/** What all properties share: the nodes, what is unknown about them, causality and time. */
@NullMarked
package dev.overhear.internal.checker.engine.world;

import org.jspecify.annotations.NullMarked;
