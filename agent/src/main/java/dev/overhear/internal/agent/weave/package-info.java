/**
 * Rewrites JDK and Netty classes to call the hooks. It adds no member, so loaded classes can be
 * rewritten too.
 */
@NullMarked
package dev.overhear.internal.agent.weave;

import org.jspecify.annotations.NullMarked;
