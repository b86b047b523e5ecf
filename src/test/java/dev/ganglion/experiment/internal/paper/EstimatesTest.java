package dev.ganglion.experiment.internal.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ganglion.experiment.Estimate;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class EstimatesTest {
  @Test
  void theIntervalOfAMeanSpansTwoStandardErrorsEachWay() {
    Random random = new Random(1);
    Estimate mean =
        Estimates.mean(DoubleStream.generate(random::nextGaussian).limit(400).toArray());
    assertThat(mean.high() - mean.value()).isCloseTo(1.96 / 20, within(0.015));
    assertThat(mean.value() - mean.low()).isCloseTo(1.96 / 20, within(0.015));
  }

  @Test
  void aFractionOfNoneStillHasRoomAbove() {
    Estimate none = Estimates.fraction(0, 10);
    assertThat(none.low()).isCloseTo(0, within(1e-12));
    assertThat(none.high()).isCloseTo(1.96 * 1.96 / (10 + 1.96 * 1.96), within(1e-4));
  }

  @Test
  void missingValuesAreLeftOutAndOneValueHasNoInterval() {
    Estimate one = Estimates.mean(new double[] {Double.NaN, 3});
    assertThat(one.value()).isEqualTo(3);
    assertThat(one.low()).isNaN();
    assertThat(Estimates.quantile(new double[] {0, 10, 20}, 0.05).value())
        .isCloseTo(1, within(1e-12));
  }
}
