/**
 * Talks with the agents: their streams, their names, and their questions to each other. No I/O;
 * time is passed in.
 */
@NullMarked
package dev.overhear.internal.checker.hub;

import org.jspecify.annotations.NullMarked;
