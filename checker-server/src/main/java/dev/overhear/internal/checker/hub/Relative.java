package dev.overhear.internal.checker.hub;

import dev.overhear.internal.protocol.message.Kin;

/** The parent or a child, as one that may be asked about the agents on its side of the tree. */
interface Relative {
  /** Returns false if it cannot be reached now. */
  boolean tell(Kin message);
}
