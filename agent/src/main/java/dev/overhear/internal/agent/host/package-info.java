/** The agent's few dealings with the JVM around it: options, stderr, waiting and native memory. */
@NullMarked
package dev.overhear.internal.agent.host;

import org.jspecify.annotations.NullMarked;
