/** The reliable, encrypted stream over UDP. It does no I/O, and time is passed in. */
@NullMarked
package dev.overhear.internal.protocol.link;

import org.jspecify.annotations.NullMarked;
