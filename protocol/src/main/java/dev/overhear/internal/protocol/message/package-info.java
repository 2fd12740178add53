/** What agents and the checker say to each other. The envelope's version covers these layouts. */
@NullMarked
package dev.overhear.internal.protocol.message;

import org.jspecify.annotations.NullMarked;
