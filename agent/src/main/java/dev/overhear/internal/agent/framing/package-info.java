/** Splits a stream into messages. This is the hot path too. */
@NullMarked
package dev.overhear.internal.agent.framing;

import org.jspecify.annotations.NullMarked;
