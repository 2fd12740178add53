/** Reports calls of the methods that the config names. */
@NullMarked
package dev.overhear.internal.agent.tap;

import org.jspecify.annotations.NullMarked;
