package dev.overhear.internal.checker.order;

import java.io.Serializable;

/**
 * Where a send's bytes are in a stream: from after {@code start} up to {@code end}. Under faults, a
 * send may have two places, or none.
 */
record Placement(Send send, long start, long end) implements Serializable {}
