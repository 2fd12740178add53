/** Injects faults into what the host sends. With no rule in force, nothing here touches a byte. */
@NullMarked
package dev.overhear.internal.agent.fault;

import org.jspecify.annotations.NullMarked;
