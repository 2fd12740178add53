package dev.overhear.internal.checker.order;

/** An agent or another checker, which the order waits for. */
interface Promiser {
  /** All its later events lie above this. */
  long promisedClock();

  /** None of them has an earlier time. */
  long timeUs();

  void setAside();
}
