/** The sockets and threads of a live checker. */
@NullMarked
package dev.overhear.internal.checker.server;

import org.jspecify.annotations.NullMarked;
