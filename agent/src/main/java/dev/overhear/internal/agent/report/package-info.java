/** The agent's one thread, which talks to the checker. */
@NullMarked
package dev.overhear.internal.agent.report;

import org.jspecify.annotations.NullMarked;
