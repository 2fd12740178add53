/** What all sockets of a node share: its journal, and the checker that it has joined. */
@NullMarked
package dev.overhear.internal.agent.node;

import org.jspecify.annotations.NullMarked;
