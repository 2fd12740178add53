package sample.polling;

/** The faults that can be seeded. Each strikes in the last round, at a fixed pollee. */
enum Bug {
  NONE,
  /** The poller counts replies instead of pollees, while r2 replies twice and r3 is late. */
  DUPLICATE_REPLY,
  /** The poller counts replies instead of pollees, which only a network that duplicates shows. */
  COUNTING,
  /** The poller sends r5 another outcome than the rest. */
  WRONG_OUTCOME,
  /** r7 stalls for four seconds before it reads the outcome. */
  STALL,
  /** r7 exits before it reads the outcome. */
  QUIT
}
