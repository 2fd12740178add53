/** Lamport's distributed mutual exclusion. */
@NullMarked
package sample.mutex;

import org.jspecify.annotations.NullMarked;
