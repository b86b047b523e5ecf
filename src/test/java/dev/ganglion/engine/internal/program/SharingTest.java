package dev.ganglion.engine.internal.program;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The clock is made up, so nothing here depends on the machine. */
class SharingTest {
  private static final int STEPS = 2_000_000;

  private long now;
  private final Sharing sharing = new Sharing(() -> now);

  @ParameterizedTest
  @CsvSource({"100000, 55000", "3000, 9000", "100000, 5000000", "20000000, 11000000"})
  void itCostsLittleMoreThanTheFasterWayAndFollowsAChange(long alone, long shared) {
    double least = (double) STEPS * Math.min(alone, shared);
    assertThat(time(alone, shared) / least).isBetween(1.0, 1.1);
    assertThat(time(shared, alone) / least).isBetween(1.0, 1.1);
  }

  private long time(long alone, long shared) {
    long start = now;
    for (int step = 0; step < STEPS; step++) {
      now += sharing.beginStep() ? shared : alone;
    }
    return now - start;
  }
}
