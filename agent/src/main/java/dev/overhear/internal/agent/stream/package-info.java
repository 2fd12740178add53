/**
 * Carries clocks inside a TCP stream, unseen by the host and blind to its protocol. This is the hot
 * path: it allocates nothing and takes no shared lock.
 */
@NullMarked
package dev.overhear.internal.agent.stream;

import org.jspecify.annotations.NullMarked;
