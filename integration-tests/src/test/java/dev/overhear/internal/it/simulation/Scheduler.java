package dev.overhear.internal.it.simulation;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.SplittableRandom;

/** Simulated time, and all the chance in a run. */
final class Scheduler {
  static final long MS = 1_000;

  private record Task(long dueUs, long serial, Runnable work) {}

  final Random random;
  private final PriorityQueue<Task> tasks =
      new PriorityQueue<>(Comparator.comparingLong(Task::dueUs).thenComparingLong(Task::serial));
  private long serial;
  long nowUs = 1_000_000 * MS;

  Scheduler(long seed) {
    random = new Random(new SplittableRandom(seed).nextLong());
  }

  void after(long delayUs, Runnable work) {
    tasks.add(new Task(nowUs + Math.max(0, delayUs), serial++, work));
  }

  void runFor(long spanUs) {
    long endUs = nowUs + spanUs;
    while (!tasks.isEmpty() && tasks.element().dueUs() <= endUs) {
      Task task = tasks.remove();
      nowUs = task.dueUs();
      task.work().run();
    }
    nowUs = endUs;
  }

  boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  long between(long from, long to) {
    return random.nextLong(from, to + 1);
  }
}
