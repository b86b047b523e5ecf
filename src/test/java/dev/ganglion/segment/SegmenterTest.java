package dev.ganglion.segment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ganglion.InputException;
import dev.ganglion.TestSignal;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.engine.Simulation;
import dev.ganglion.metrics.Confusion;
import dev.ganglion.signal.Dwell;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SegmenterTest {
  private static final int LENGTH = 4000;
  private static final IntUnaryOperator THREE = t -> t < 700 ? 0 : t < 1900 ? 1 : t < 2400 ? 0 : 2;
  private static final TestSignal.Rule OPPOSED =
      (past, state, c, noise) -> (state - 0.5) * past.at(0, 1) + noise;

  @TempDir Path dir;

  /** A sine, a rising and a falling sawtooth of one period. The last two have one spectrum. */
  private static double[] waves(long seed, IntUnaryOperator state) {
    Random random = new Random(seed);
    return IntStream.range(0, LENGTH)
        .mapToDouble(
            t -> {
              double saw = t % 23 / 11.0 - 1;
              return new double[] {0.8 * Math.sin(Math.PI * saw), saw, -saw}[state.applyAsInt(t)]
                  + 0.1 * random.nextGaussian();
            })
        .toArray();
  }

  private static double accuracy(IntUnaryOperator truth, int[] labels) {
    Confusion confusion = new Confusion();
    IntStream.range(0, labels.length).forEach(t -> confusion.add(truth.applyAsInt(t), labels[t]));
    return confusion.accuracy();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void predictorsDoNotMergeLongRhythmsThatDiffer(int seed) {
    double[] cyclesASample = {0.01, 0.05, 0.11, 0.025};
    double[] radius = {0.8, 0.96, 0.93, 0.98};
    Random random = new Random(seed);
    int[] states = new int[24_000];
    double[] y = new double[3 * states.length];
    for (int t = 2, end = 0; t < states.length; t++) {
      int k = states[t] = t < end ? states[t - 1] : (states[t - 1] + 1 + random.nextInt(3)) % 4;
      end = t < end ? end : t + 600 + random.nextInt(1000);
      for (int i = 3 * t; i < 3 * t + 3; i++) {
        y[i] =
            2 * radius[k] * Math.cos(2 * Math.PI * cyclesASample[k]) * y[i - 3]
                - radius[k] * radius[k] * y[i - 6]
                + random.nextGaussian();
      }
    }
    Arrays.setAll(y, i -> y[i] + 0.5 * random.nextGaussian());
    assertThat(accuracy(t -> states[t], new Segmenter().segment(3, y).labels()))
        .isGreaterThan(0.95);
  }

  @Test
  void countsLongStatesThatDifferInShapeAlone() {
    Segmentation found = new Segmenter().segment(1, waves(1, THREE));
    assertThat(found.circuit()).isEqualTo("shapes");
    assertThat(found.segments())
        .extracting(Segmentation.Segment::state)
        .containsExactly(0, 1, 0, 2);
    assertThat(accuracy(THREE, found.labels())).isGreaterThan(0.98);
    assertThat(found.segments()).allMatch(segment -> segment.confidence() > 0.9);
    assertThat(found.warnings()).isEmpty();
  }

  @Test
  void unitsAndAWildOutlierDoNotMatter() {
    for (double gain : new double[] {1e-200, 1e200}) {
      double[] signal = Arrays.stream(waves(1, THREE)).map(y -> (y + 1000) * gain).toArray();
      signal[1200] *= 1e9;
      assertThat(accuracy(THREE, new Segmenter().segment(1, signal).labels())).isGreaterThan(0.98);
    }
  }

  @Test
  void oneStateIsAnAnswerAndForcingTwoWarns() {
    double[] noise = new Random(2).doubles(LENGTH).toArray();
    for (double[] signal : new double[][] {noise, waves(2, t -> 1), new double[500], {1, 2, 3}}) {
      assertThat(new Segmenter().segment(1, signal).segments()).hasSize(1);
    }
    Segmentation forced = new Segmenter().states(2).segment(1, noise);
    assertThat(forced.warnings()).singleElement().asString().containsPattern("weak|only 1 of");
  }

  @Test
  void beatsAdaptiveOnShortStates() {
    TestSignal signal = TestSignal.following(OPPOSED, 1, Dwell.PAPER, 3, 10_000);
    Segmentation found = new Segmenter().segment(1, signal.values());
    assertThat(found.states()).isEqualTo(2);
    assertThat(signal.judge(found.labels()).score())
        .isGreaterThan(signal.score(Simulation.of(Circuit.shipped("adaptive"), 0)));
  }

  @Test
  void seesPastATrendAMarkerAndASlowSine() {
    TestSignal signal = TestSignal.following(OPPOSED, 1, Dwell.PAPER, 4, 10_000);
    double[] values =
        IntStream.range(0, 10_000)
            .boxed()
            .flatMapToDouble(
                t ->
                    Arrays.stream(
                        new double[] {
                          t % 487 == 0 ? 1 : 0, signal.sample(t)[0] + 0.01 * t, Math.sin(0.01 * t)
                        }))
            .toArray();
    Segmentation found = new Segmenter().segment(3, values);
    assertThat(signal.judge(found.labels()).whole().accuracy()).isGreaterThan(0.93);
    assertThat(found.warnings()).singleElement().asString().endsWith("1, 3");
  }

  @Test
  void aTrendIsNoState() {
    for (double slope : new double[] {0.005, 1}) {
      Random random = new Random(3);
      double[] signal =
          IntStream.range(0, 2400).mapToDouble(t -> slope * t + random.nextGaussian()).toArray();
      assertThat(new Segmenter().segment(1, signal).states()).as("slope %s", slope).isOne();
    }
  }

  @Test
  void statesOnAFixedScheduleAreNoRhythm() {
    TestSignal signal = TestSignal.following(OPPOSED, 1, new Dwell(100, 100), 6, 3000);
    assertThat(
            signal
                .judge(new Segmenter().states(2).segment(1, signal.values()).labels())
                .whole()
                .accuracy())
        .isGreaterThan(0.93);
  }

  @Test
  void silenceIsAStateOfItsOwn() {
    TestSignal signal =
        TestSignal.following(OPPOSED, 1, Dwell.PAPER, 5, 8000).interrupted(4000, 3000, () -> 0);
    Segmentation found = new Segmenter().segment(1, signal.values());
    assertThat(found.states()).isEqualTo(3);
    assertThat(Arrays.copyOfRange(found.labels(), 4002, 7000)).containsOnly(2);
    assertThat(signal.judge(found.labels()).whole().accuracy()).isGreaterThan(0.93);
  }

  @Test
  void recordingsShareTheirStates() {
    Segmentation found =
        new Segmenter().segment(1, waves(6, t -> 1), waves(7, t -> 2), waves(8, t -> 1));
    assertThat(found.segments())
        .extracting(s -> s.recording() + ":" + s.start() + "-" + s.end() + "=" + s.state())
        .containsExactly("0:0-4000=0", "1:0-4000=1", "2:0-4000=0");
  }

  @Test
  void savedStatesLabelOtherRecordingsWholeAndLive() throws IOException {
    Path file = dir.resolve("waves.states");
    try (OutputStream out = Files.newOutputStream(file)) {
      new Segmenter().segment(1, waves(1, THREE)).learned().write(out);
    }
    LearnedStates learned = LearnedStates.read(file);
    IntUnaryOperator other = t -> 2 - t / 1400;
    double[] signal = waves(9, other);
    int[] whole = new Segmenter().using(learned).segment(1, signal).labels();
    ToIntFunction<double[]> live = learned.live(1);
    assertThat(IntStream.range(0, LENGTH).filter(t -> whole[t] != other.applyAsInt(t)).count())
        .isLessThan(60);
    assertThat(
            IntStream.range(0, LENGTH)
                .filter(t -> live.applyAsInt(new double[] {signal[t]}) != other.applyAsInt(t))
                .count())
        .isBetween(60L, 400L);
    assertThatThrownBy(() -> live.applyAsInt(new double[] {Double.NaN}))
        .isInstanceOf(InputException.class);
    assertThatThrownBy(() -> new Segmenter().using(learned).segment(2, signal))
        .hasMessageContaining("has the channels [1, 2]");
  }

  @ParameterizedTest
  @ValueSource(ints = {59, 60, 75, 130})
  void shortSignalsWithManyStatesGetLabels(int length) {
    double[] signal = new Random(length).doubles(length).toArray();
    Segmentation found = new Segmenter().states(11).segment(1, signal);
    assertThat(found.labels()).hasSize(length);
    assertThat(found.warnings()).isNotEmpty();
  }

  @Test
  void refusesBadInput() {
    assertThatThrownBy(() -> new Segmenter().segment(1, new double[] {1, Double.NaN}))
        .hasMessage("recording 0: sample 1 is NaN");
    assertThatThrownBy(() -> new Segmenter().segment(2, new double[3]))
        .hasMessageContaining("no whole samples");
    assertThatThrownBy(() -> new Segmenter().segment(1, new double[0]))
        .hasMessageContaining("no samples");
    assertThatThrownBy(() -> new Segmenter().states(0))
        .isInstanceOf(InputException.class)
        .hasMessageNotContaining("--");
  }

  @Test
  void anInterruptEndsTheWork() {
    Segmenter segmenter = new Segmenter().progress(share -> Thread.currentThread().interrupt());
    assertThatThrownBy(() -> segmenter.segment(1, waves(1, THREE), waves(2, THREE)))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void theCircuitAloneRecognisesAStateThatReturns() {
    Simulation circuit = Simulation.of(Circuit.shipped("shapes"), 0);
    int[] labels =
        Arrays.stream(waves(1, t -> THREE.applyAsInt(t) == 0 ? 0 : 1))
            .mapToInt(
                y -> {
                  circuit.step(y);
                  return circuit.label();
                })
            .toArray();
    assertThat(new int[] {labels[600], labels[1500], labels[2350], labels[3200]})
        .containsExactly(0, 1, 0, 1);
  }
}
