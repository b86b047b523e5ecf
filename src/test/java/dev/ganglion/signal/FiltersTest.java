package dev.ganglion.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.ganglion.circuit.Normalization;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FiltersTest {
  private static final double MINUS_80_DB = 1e-4;

  private static double[] resample(int from, int to, IntToDoubleFunction signal) {
    return Sources.firstChannel(
        Sources.drain(Resampler.to(Sources.of(from, from / 10, signal), to)));
  }

  @ParameterizedTest
  @CsvSource({
    "44100, 8000, 440, 1",
    "44100, 8000, 3640, 1",
    "44100, 8000, 4360, 0",
    "44100, 8000, 15000, 0",
    "8000, 22050, 3640, 1"
  })
  void resamplingKeepsLowTonesInPhaseAndRemovesAliases(int from, int to, int hertz, int gain) {
    double[] result = resample(from, to, t -> Math.sin(2 * Math.PI * hertz * t / from));
    assertThat(result).hasSize(to / 10);
    for (int t = 150; t < result.length - 150; t++) {
      assertThat(result[t])
          .isCloseTo(gain * Math.sin(2 * Math.PI * hertz * t / to), within(MINUS_80_DB));
    }
  }

  @Test
  void resamplingKeepsAConstantAndTheStates() {
    assertThat(resample(1000, 300, t -> 0.1)).containsOnly(0.1);
    byte[] table = "y,state\n1,a\n1,a\n1,b\n1,b\n1,a\n".getBytes();
    SignalReader reader = new SignalReader().columns(List.of("y")).truth("state");
    assertThatThrownBy(() -> Resampler.to(Sources.open(reader, table), 1))
        .hasMessageContaining("sampleRate");
    assertThat(Sources.drain(Resampler.to(Sources.open(reader.sampleRate(2), table), 1)))
        .isDeepEqualTo(new double[][] {{1, 0}, {1, 1}, {1, 0}});
  }

  private static Normalizer whole(double[] values) {
    Normalizer normalizer = new Normalizer(List.of(Normalization.WHOLE));
    for (double value : values) {
      normalizer.measure(new double[] {value});
    }
    return normalizer;
  }

  private static double[] scale(Normalizer normalizer, double[] values) {
    double[] sample = new double[1];
    return Arrays.stream(values)
        .map(
            value -> {
              sample[0] = value;
              normalizer.apply(sample);
              return sample[0];
            })
        .toArray();
  }

  @Test
  void wholeGivesZeroMeanAndUnitVarianceUnderALargeOffset() {
    double[] values = new Random(1).doubles(1000, 1e9, 1e9 + 1).toArray();
    Normalizer normalizer = whole(values);
    double[] scaled = scale(normalizer, values);
    assertThat(StatUtils.mean(scaled)).isCloseTo(0, within(1e-4));
    assertThat(StatUtils.populationVariance(scaled)).isCloseTo(1, within(1e-4));
    assertThat(normalizer.invert(0, scaled[5])).isCloseTo(values[5], within(1e-6));
  }

  @Test
  void wholeCountsOnlyTheStartOfALongSilence() {
    double[] sound = new Random(1).doubles(10_000, -1, 1).toArray();
    double[] scaled = scale(whole(Arrays.copyOf(sound, 1_000_000)), sound);
    assertThat(StatUtils.populationVariance(scaled)).isCloseTo(2, within(0.01));
  }

  @Test
  void aConstantReadsZero() {
    double[] values = {0.1, 0.1, 0.1};
    assertThat(scale(whole(values), values)).containsOnly(0);
    assertThat(scale(new Normalizer(List.of(Normalization.RUNNING)), values)).containsOnly(0);
  }

  @Test
  void runningIsNotDeafenedBySilenceAndResumesExactly() {
    Normalizer normalizer = new Normalizer(List.of(Normalization.RUNNING));
    scale(normalizer, new double[100_000]);
    double[] sound = new Random(1).doubles(500, -1, 1).toArray();
    assertThat(StatUtils.max(scale(normalizer, sound))).isBetween(1.0, 6.0);
    Normalizer restored = Normalizer.restore(normalizer.state(), 1);
    assertThat(scale(restored, sound)).containsExactly(scale(normalizer, sound));
  }
}
