package dev.overhear.internal.agent.journal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.protocol.message.ToChecker;
import dev.overhear.internal.protocol.message.Traffic;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JournalTest {
  private static final int THREADS = 4;
  private static final int EVENTS_PER_THREAD = 50_000;

  @ParameterizedTest
  @ValueSource(ints = {1 << 12, 1 << 24})
  void everyEventIsReportedOrCountedAndNoPromiseIsBroken(int ringBytes) {
    Journal journal = new Journal(new LamportClock(0, () -> System.nanoTime() / 1_000), ringBytes);
    JournalTap tap = new JournalTap(journal);
    ExecutorService hosts = Executors.newFixedThreadPool(THREADS);
    for (int thread = 0; thread < THREADS; thread++) {
      hosts.execute(() -> recordMany(journal));
    }
    hosts.shutdown();

    Set<Long> clocks = new HashSet<>();
    long lost = 0;
    long promised = Long.MIN_VALUE;
    long deadlineNs = System.nanoTime() + TimeUnit.MINUTES.toNanos(2);
    while (clocks.size() + lost < THREADS * EVENTS_PER_THREAD && System.nanoTime() < deadlineNs) {
      for (ToChecker message : tap.drain()) {
        if (message instanceof Traffic traffic) {
          assertThat(traffic.clock()).isGreaterThan(promised);
          assertThat(clocks.add(traffic.clock())).isTrue();
          assertThat(traffic.content().remaining()).isEqualTo(traffic.size());
        } else if (message instanceof ToChecker.Progress progress) {
          promised = progress.clock();
        } else {
          lost += ((ToChecker.Lost) message).count();
        }
      }
    }

    assertThat(clocks.size() + lost).isEqualTo(THREADS * EVENTS_PER_THREAD);
    assertThat(lost > 0).isEqualTo(ringBytes == 1 << 12);
  }

  @Test
  void aLossIsOneSpanAndIsReportedBeforeAnyPromiseBeyondIt() {
    Journal journal = new Journal(new LamportClock(0, () -> 0), 256);
    JournalTap tap = new JournalTap(journal);
    for (int i = 0; i < 10; i++) {
      journal.record(new Entry(), 0);
    }

    List<ToChecker> messages = tap.drain();

    assertThat(messages.subList(0, 4)).extracting("clock").containsExactly(1L, 2L, 3L, 4L);
    assertThat(messages.subList(4, messages.size())).containsExactly(new ToChecker.Lost(4, 6));
    assertThat(journal.record(new Entry(), 0)).isEqualTo(11);
    assertThat(tap.drain()).extracting("clock").containsExactly(11L, 11L);
  }

  @Test
  void noPromiseIsMadeWhileAPortIsBeingBoundUnlessThatHasFailed() {
    AtomicLong nowUs = new AtomicLong(100_000);
    Journal journal = new Journal(new LamportClock(0, nowUs::get), 256);
    JournalTap tap = new JournalTap(journal);

    journal.binds().begin();
    journal.record(new Entry(), 0);
    assertThat(tap.drain()).hasExactlyElementsOfTypes(Traffic.class);
    journal.binds().end();
    assertThat(tap.drain()).hasExactlyElementsOfTypes(ToChecker.Progress.class);

    for (int failures = 0; failures < 3; failures++) {
      CompletableFuture.runAsync(journal.binds()::begin, task -> new Thread(task).start()).join();
      assertThat(tap.drain()).isEmpty();
      nowUs.addAndGet(400_000);
    }
    assertThat(tap.drain()).hasExactlyElementsOfTypes(ToChecker.Progress.class);
  }

  @Test
  void aRingThatKeepsUpStaysInItsFirstPagesAndStillHasAllItsRoom() {
    int capacity = 1 << 20;
    EventRing ring = new EventRing(capacity);
    LongSummaryStatistics addresses = new LongSummaryStatistics();
    for (int i = 0; i < 100_000; i++) {
      long record = ring.claim(120);
      addresses.accept(record);
      ring.commit(record, 120);
      assertThat(ring.take().remaining()).isEqualTo(120);
      assertThat(ring.take()).isNull();
      ring.rewind();
    }

    assertThat(addresses.getMax() - addresses.getMin()).isLessThan(capacity / 8);
    assertThat(
            LongStream.generate(() -> ring.claim(120))
                .takeWhile(record -> record != EventRing.FULL)
                .count())
        .isEqualTo(capacity / 128);
  }

  private static void recordMany(Journal journal) {
    Entry entry = new Entry();
    entry.kept = new byte[40];
    for (int i = 0; i < EVENTS_PER_THREAD; i++) {
      entry.keptLength = i % 40;
      entry.size = entry.keptLength;
      journal.record(entry, 0);
    }
  }
}
