/** The Flink job, and all else that needs Kafka or Flink. */
@NullMarked
package dev.overhear.internal.flink;

import org.jspecify.annotations.NullMarked;
