/** Drives a quorum of Kafka controllers. */
@NullMarked
package sample.kafka;

import org.jspecify.annotations.NullMarked;
