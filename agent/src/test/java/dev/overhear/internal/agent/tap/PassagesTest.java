package dev.overhear.internal.agent.tap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class PassagesTest {
  private final Passages passages = new Passages();

  @Test
  void aConstantCountsOnceEachTimeWhateverHandlersItMeets() {
    assertThat(
            List.of(
                pass("decoder", "a"),
                pass("decoder", "a"),
                pass("a", "b"),
                pass("a", "b"),
                pass("decoder", "replacement")))
        .containsExactly(true, true, false, false, true);
  }

  private boolean pass(String from, String to) {
    return passages.isNew("heartbeat", "pipeline", from, to, true);
  }
}
