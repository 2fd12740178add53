/**
 * Shares the checking of one trace among lanes, each with an engine of its own. It knows nothing of
 * Flink.
 */
@NullMarked
package dev.overhear.internal.checker.lane;

import org.jspecify.annotations.NullMarked;
