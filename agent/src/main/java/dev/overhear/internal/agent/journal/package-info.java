/** Gives events their clocks, and queues them for the reporter's thread without locks. */
@NullMarked
package dev.overhear.internal.agent.journal;

import org.jspecify.annotations.NullMarked;
