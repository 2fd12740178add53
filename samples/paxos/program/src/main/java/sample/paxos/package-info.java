/** Single-value Paxos. */
@NullMarked
package sample.paxos;

import org.jspecify.annotations.NullMarked;
