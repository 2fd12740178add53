/** The only classes on the host's class path. They use nothing but the JDK. */
@NullMarked
package dev.overhear.internal.agent.premain;

import org.jspecify.annotations.NullMarked;
