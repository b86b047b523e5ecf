package dev.ganglion.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.ganglion.InputException;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;

class GeneratorsTest {
  @Test
  void findsPolesAndZeros() {
    Arma arma = new Arma(new double[] {1, -0.5}, 0.25);
    assertThat(arma.poles()).hasSize(2);
    assertThat(arma.poles().get(0).real()).isCloseTo(0.5, within(1e-12));
    assertThat(arma.poles().get(0).imaginary()).isCloseTo(0.5, within(1e-12));
    assertThat(arma.zeros()).containsExactly(new Arma.Root(-0.25, 0));
    assertThat(new Arma(new double[] {0, 0, 0}).isStable()).isTrue();
    assertThat(new Arma(new double[] {1.5, -0.4}).isStable()).isFalse();
  }

  @Property(seed = "1", tries = 100)
  void randomProcessesStayInTheDiscAndTheirInverseGivesBackTheNoise(
      @ForAll @IntRange(max = 8) int poles,
      @ForAll @IntRange(max = 4) int zeros,
      @ForAll long seed) {
    Arma arma = Arma.random(poles, zeros, 0.8, Seeds.stream(seed, 0));
    assertThat(arma.poles()).hasSize(poles).allMatch(root -> root.magnitude() <= 0.8);
    assertThat(arma.zeros()).hasSize(zeros).allMatch(root -> root.magnitude() <= 0.8);
    assertThat(arma.inverse().zeros()).isEqualTo(arma.poles());
    double[] noise = new Random(seed).doubles(50).toArray();
    assertThat(arma.inverse().filter(arma.filter(noise))).containsExactly(noise, within(1e-8));
  }

  @Test
  void dwellsHaveTheirMinimumAndMeanAndAlwaysEndInAnotherState() {
    StateSequence states = new StateSequence(3, new Dwell(5, 12), Seeds.stream(1, 0));
    IntSummaryStatistics lengths = new IntSummaryStatistics();
    int current = states.next();
    int length = 1;
    while (lengths.getCount() < 20_000) {
      int state = states.next();
      if (state != current) {
        lengths.accept(length);
        length = 0;
      }
      current = state;
      length++;
    }
    assertThat(lengths.getMin()).isEqualTo(5);
    assertThat(lengths.getAverage()).isCloseTo(12, within(0.2));
  }

  @Test
  void thePapersSignalHasUnitVarianceAndFollowsItsTrueModel() {
    int length = 20_000;
    SwitchingArma law = SwitchingArma.paper(7);
    Generator signal = law.take(7, length).play();
    double[] sample = new double[1];
    double[] y = new double[length];
    int[] states = new int[length];
    for (int t = 0; t < length; t++) {
      states[t] = signal.next(sample);
      y[t] = sample[0];
    }
    double[][] residuals =
        law.processes().stream()
            .map(state -> state.get(0).inverse().filter(y))
            .toArray(double[][]::new);
    double[] noise = IntStream.range(0, length).mapToDouble(t -> residuals[states[t]][t]).toArray();

    assertThat(StatUtils.populationVariance(y)).isCloseTo(1, within(1e-9));
    assertThat(Math.sqrt(StatUtils.variance(noise)) / law.noiseForUnitVariance(7, length)[0])
        .isCloseTo(1, within(0.02));
  }

  @Test
  void refusesASignalThatBlowsUp() {
    SwitchingArma law =
        new SwitchingArma(List.of(List.of(new Arma(new double[] {2}))), Dwell.PAPER);
    assertThatThrownBy(() -> law.take(1, 5000))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("without bound");
  }
}
