/** Puts the agent together, in its own class loader, before the host's main method. */
@NullMarked
package dev.overhear.internal.agent.start;

import org.jspecify.annotations.NullMarked;
