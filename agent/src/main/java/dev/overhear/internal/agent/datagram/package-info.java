/** Carries clocks in UDP datagrams, toward peers that are confirmed under a short lease. */
@NullMarked
package dev.overhear.internal.agent.datagram;

import org.jspecify.annotations.NullMarked;
