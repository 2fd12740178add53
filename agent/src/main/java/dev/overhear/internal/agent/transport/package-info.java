/** Connects the hooks of each socket implementation to the node's connections. */
@NullMarked
package dev.overhear.internal.agent.transport;

import org.jspecify.annotations.NullMarked;
