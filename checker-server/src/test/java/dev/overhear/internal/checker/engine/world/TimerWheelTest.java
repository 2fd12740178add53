package dev.overhear.internal.checker.engine.world;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class TimerWheelTest {
  @Property(tries = 200, seed = "1")
  void expiresExactlyTheTimersThatAreDueInTheOrderOfTheirDeadlines(@ForAll long seed) {
    Random random = new Random(seed);
    TimerWheel wheel = new TimerWheel();
    List<Timer> set = new ArrayList<>();
    List<Timer> expired = new ArrayList<>();
    long nowUs = random.nextInt();
    for (int step = 0; step < 500; step++) {
      Timer timer =
          new Timer() {
            @Override
            protected void expire() {
              expired.add(this);
            }
          };
      wheel.set(timer, nowUs + random.nextInt(1 << random.nextInt(28)));
      set.add(timer);
      if (random.nextInt(4) == 0) {
        wheel.cancel(set.remove(random.nextInt(set.size())));
      }
      long reachedUs = nowUs + random.nextInt(1 << random.nextInt(25));
      nowUs = reachedUs;

      wheel.advance(reachedUs);

      assertThat(expired)
          .isEqualTo(
              set.stream()
                  .filter(due -> due.deadlineUs() < reachedUs)
                  .sorted(Comparator.comparingLong(Timer::deadlineUs))
                  .toList());
      set.removeAll(expired);
      expired.clear();
    }
  }
}
