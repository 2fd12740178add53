package dev.overhear.internal.checker.trace;

import java.io.Serializable;

/** One line of a trace: an event, or a mark about what is known of a node. */
public sealed interface TraceEntry extends Serializable permits TraceEvent, Mark {
  String node();

  long clock();

  long time();
}
