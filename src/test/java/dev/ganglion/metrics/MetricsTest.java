package dev.ganglion.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.ganglion.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;

class MetricsTest {
  private static final Offset<Double> ROUNDING = within(1e-12);

  @Property(seed = "1", tries = 200)
  void accuracyIsTheBestOfAllAssignments(
      @ForAll @IntRange(min = 1, max = 5) int states,
      @ForAll @IntRange(min = 1, max = 5) int labels,
      @ForAll long seed) {
    Random random = new Random(seed);
    int[][] counts = new int[states][labels];
    Confusion confusion = new Confusion();
    for (int t = 0; t < 60; t++) {
      int truth = random.nextInt(states);
      int label = random.nextInt(labels);
      counts[truth][label]++;
      confusion.add(truth, label);
    }
    assertThat(confusion.accuracy()).isEqualTo(mostAgreeing(counts, 0, 0) / 60.0);
  }

  @Test
  void assignsTwoHundredStates() {
    Confusion confusion = new Confusion();
    for (int state = 0; state < 200; state++) {
      confusion.add(state, state * 7 % 200);
    }
    assertThat(confusion.accuracy()).isEqualTo(1);
    assertThat(confusion.assignment()[30]).isEqualTo(10);
    assertThatThrownBy(() -> confusion.add(1000, 0)).isInstanceOf(InputException.class);
  }

  @Property(seed = "2", tries = 100)
  void streamingEqualsTheDefinitions(
      @ForAll @IntRange(min = 5, max = 12_000) int length, @ForAll long seed) {
    Random random = new Random(seed);
    int[] truth = segments(length, 1 + random.nextInt(200), random);
    int[] labels = segments(length, 20 + random.nextInt(200), random);
    Scorer scorer = new Scorer(250, 100);
    for (int t = 0; t < length; t++) {
      scorer.add(truth[t], labels[t]);
    }
    double score = confusion(truth, labels, length - length / 5, length).accuracy();
    List<Double> rolling = new ArrayList<>();
    for (int start = 0; start + 250 <= length; start += 100) {
      rolling.add(confusion(truth, labels, start, start + 250).accuracy());
    }
    long slow = rolling.stream().takeWhile(value -> value < 0.9 * score).count();

    assertThat(scorer.score()).isEqualTo(score);
    assertThat(scorer.rolling()).isEqualTo(new Curve(100, rolling));
    assertThat(scorer.convergence())
        .isEqualTo(100 * Math.min(slow, Math.max(0, rolling.size() - 1)));
    assertThat(scorer.covering()).isCloseTo(covering(truth, labels), ROUNDING);
  }

  @Test
  void aLongStreamIsCutNearItsLastFifthAndThinned() {
    Scorer scorer = new Scorer();
    int length = 8_000_000;
    for (int t = 0; t < length; t++) {
      int truth = t / 100 % 2;
      scorer.add(truth, t < 0.9 * length ? 0 : truth);
    }
    assertThat(scorer.score()).isCloseTo(0.75, within(0.002));
    assertThat(scorer.convergence()).isEqualTo(7_197_000);
    assertThat(scorer.rolling().step()).isEqualTo(2000);
    assertThat(scorer.rolling().values().subList(3597, 3601)).containsExactly(0.5, 0.6, 0.8, 1.0);
  }

  @Test
  void adjustedMutualInformationDiscountsChance() {
    int[] truth = {0, 0, 0, 1, 1, 1};
    int[] labels = {0, 0, 1, 1, 2, 2};
    double observed = 2 * Math.log(2) / 3;
    // Of the 20 ways to pick state 0's samples, 12 take a whole pair and 8 split all three.
    double chance = observed * 12 / 20;
    double expected = (observed - chance) / ((Math.log(2) + Math.log(3)) / 2 - chance);
    assertThat(confusion(truth, labels, 0, 6).adjustedMutualInformation())
        .isCloseTo(expected, ROUNDING);
    assertThat(confusion(labels, labels, 0, 6).adjustedMutualInformation()).isCloseTo(1, ROUNDING);
    assertThat(confusion(truth, new int[6], 0, 6).adjustedMutualInformation())
        .isCloseTo(0, ROUNDING);
  }

  @Test
  void asymmetryIsTheDifferenceInMislabelledFractions() {
    int[] truth = {0, 0, 0, 0, 1, 1};
    assertThat(confusion(truth, new int[] {1, 1, 1, 0, 0, 0}, 0, 6).asymmetry()).isEqualTo(0.25);
    assertThat(confusion(truth, truth, 0, 4).asymmetry()).isNaN();
  }

  @Test
  void weightErrorHasThePapersLandmarks() {
    double[][] truth = {{1, 0}, {0, 3}};
    assertThat(WeightError.of(new double[][] {{0, 3, 0}, {1}}, truth)).isZero();
    assertThat(WeightError.of(new double[][] {{0.5, 1.5}, {0.5, 1.5}}, truth))
        .isCloseTo(1, ROUNDING);
    assertThat(WeightError.of(new double[][] {{1, 0}, {1, 0}}, truth))
        .isCloseTo(Math.sqrt(2), ROUNDING);
    assertThat(WeightError.of(new double[][] {{Double.NaN, 0}, {1, 0}}, truth)).isNaN();
  }

  private static int mostAgreeing(int[][] counts, int state, int taken) {
    if (state == counts.length) {
      return 0;
    }
    int best = mostAgreeing(counts, state + 1, taken);
    for (int label = 0; label < counts[0].length; label++) {
      if ((taken >> label & 1) == 0) {
        int rest = mostAgreeing(counts, state + 1, taken | 1 << label);
        best = Math.max(best, counts[state][label] + rest);
      }
    }
    return best;
  }

  private static int[] segments(int length, int typical, Random random) {
    int[] states = new int[length];
    for (int t = 1; t < length; t++) {
      states[t] = random.nextInt(typical) == 0 ? random.nextInt(3) : states[t - 1];
    }
    return states;
  }

  private static Confusion confusion(int[] truth, int[] labels, int from, int to) {
    Confusion confusion = new Confusion();
    for (int t = from; t < to; t++) {
      confusion.add(truth[t], labels[t]);
    }
    return confusion;
  }

  private static double covering(int[] truth, int[] labels) {
    List<int[]> inferred = runs(labels);
    double sum = 0;
    for (int[] a : runs(truth)) {
      double best = 0;
      for (int[] b : inferred) {
        double shared = Math.min(a[1], b[1]) - Math.max(a[0], b[0]);
        best = Math.max(best, shared / (Math.max(a[1], b[1]) - Math.min(a[0], b[0])));
      }
      sum += (a[1] - a[0]) * best;
    }
    return sum / truth.length;
  }

  private static List<int[]> runs(int[] states) {
    List<int[]> runs = new ArrayList<>();
    int start = 0;
    for (int t = 1; t <= states.length; t++) {
      if (t == states.length || states[t] != states[start]) {
        runs.add(new int[] {start, t});
        start = t;
      }
    }
    return runs;
  }
}
