/**
 * Knows this node's listeners and connections, and agrees on stamps with the agents at their other
 * ends.
 */
@NullMarked
package dev.overhear.internal.agent.connection;

import org.jspecify.annotations.NullMarked;
