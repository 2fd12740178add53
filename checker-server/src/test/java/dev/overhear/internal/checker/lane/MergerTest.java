package dev.overhear.internal.checker.lane;

import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.checker.relay.Packer;
import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** One collector falls ten seconds behind the other. */
class MergerTest {
  private static final long SECOND_US = 1_000_000;

  private final List<TraceEntry> merged = new ArrayList<>();
  private final Merger merger = new Merger(merged::add, 1 << 30);
  private final Packer slow =
      new Packer("slow", 0, (parcel, events) -> merger.add(parcel.encode()));
  private final Packer quick =
      new Packer("quick", 0, (parcel, events) -> merger.add(parcel.encode()));

  @BeforeEach
  void fallBehind() {
    slow.accept(TraceEvent.started("a", "r", 1, 1));
    quick.accept(TraceEvent.started("b", "r", 2, 2));
    slow.advance(3);
    quick.advance(3);
    quick.accept(stopOf("b", 9));
    quick.advance(10 * SECOND_US);
    merger.releaseUpTo(Long.MAX_VALUE, 0);
    merger.releaseUpTo(Long.MAX_VALUE, 59_999);
  }

  @Test
  void itIsWaitedForAndLosesNothing() {
    slow.accept(stopOf("a", 5));
    slow.advance(10 * SECOND_US);
    merger.releaseUpTo(Long.MAX_VALUE, 60_000);

    assertThat(story()).containsExactly("a STARTED", "b STARTED", "a STOPPED", "b STOPPED");
  }

  @Test
  void afterAMinuteTheOthersGoOnPastAHole() {
    assertThat(story()).doesNotContain("b STOPPED");

    merger.releaseUpTo(Long.MAX_VALUE, 60_000);

    assertThat(story()).containsExactly("a STARTED", "a SILENT", "b STARTED", "b STOPPED");
  }

  private static TraceEvent stopOf(String node, long second) {
    return TraceEvent.stopped(node, "r", 2, second * SECOND_US, second * SECOND_US, true);
  }

  private List<String> story() {
    return merged.stream()
        .map(
            entry ->
                entry.node()
                    + " "
                    + (entry instanceof Mark mark ? mark.cause() : ((TraceEvent) entry).kind()))
        .toList();
  }
}
