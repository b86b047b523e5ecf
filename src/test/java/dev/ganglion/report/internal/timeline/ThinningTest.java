package dev.ganglion.report.internal.timeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ThinningTest {
  @Property(tries = 200, seed = "1")
  void everyPairHoldsTheExtremesOfItsStretch(
      @ForAll @IntRange(min = 1, max = 5000) int length,
      @ForAll @IntRange(max = 5000) int shrinkAt) {
    double[] values = new Random(length).doubles(length).toArray();
    Envelope envelope = new Envelope(64);
    for (int k = 0; k < length; k++) {
      envelope.add(values[k]);
      if (k == shrinkAt % length) {
        envelope.shrink();
      }
    }
    double[] entries = envelope.entries();
    assertThat(entries.length).isLessThanOrEqualTo(32);
    if (envelope.stride() == 1) {
      assertThat(entries).isEqualTo(values);
      return;
    }
    int stretch = 2 * (int) envelope.stride();
    assertThat(entries).hasSize(2 * ((length + stretch - 1) / stretch));
    for (int pair = 0; 2 * pair < entries.length; pair++) {
      DoubleSummaryStatistics expected =
          Arrays.stream(values, pair * stretch, Math.min(length, (pair + 1) * stretch))
              .summaryStatistics();
      assertThat(entries[2 * pair]).isEqualTo(expected.getMin());
      assertThat(entries[2 * pair + 1]).isEqualTo(expected.getMax());
    }
  }

  @Test
  void aThinnedRibbonKeepsThePrevailingState() {
    Ribbon ribbon = new Ribbon(Track.TAIL);
    for (int step = 0; step < 8 * Track.TAIL; step++) {
      ribbon.add(step % 8 == 0 || step % 8 == 7 ? 5 : step / 8 % 3);
    }
    assertThat(ribbon.stride).isEqualTo(8);
    byte[] entries = ribbon.entries();
    assertThat(entries).hasSize(Track.TAIL);
    for (int k = 0; k < entries.length; k++) {
      assertThat(entries[k]).isEqualTo((byte) (k % 3));
    }
  }
}
