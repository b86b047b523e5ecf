package dev.ganglion.segment.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ganglion.engine.Checkpoint;
import java.util.Arrays;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LabellingTest {
  private static final int STATES = 3;
  private static final int LENGTH = 7;

  /** Its samples are the evidence. */
  private record Echo(int states, int latency, double penalty, int stretch) implements StateModel {
    @Override
    public StateModel withPenalty(double other) {
      return new Echo(states, latency, other, stretch);
    }

    @Override
    public UnaryOperator<double[]> start() {
      return sample -> sample;
    }

    @Override
    public Checkpoint checkpoint() {
      throw new UnsupportedOperationException();
    }
  }

  @Test
  void noLabellingThatKeepsTheLeastLengthScoresHigher() {
    Random random = new Random(1);
    for (int round = 0; round < 60; round++) {
      double[] evidence = random.doubles(STATES * LENGTH).toArray();
      double penalty = random.nextDouble() / 2;
      int shortest = 1 + round % 4;
      Samples samples = new Samples(evidence, STATES, new int[] {0, LENGTH});
      Labelling found = new Labelling(new Echo(STATES, 0, penalty, 1), samples, shortest, () -> {});
      double best =
          IntStream.range(0, (int) Math.pow(STATES, LENGTH))
              .mapToObj(
                  code ->
                      IntStream.iterate(code, rest -> rest / STATES)
                          .limit(LENGTH)
                          .map(rest -> rest % STATES)
                          .toArray())
              .mapToDouble(labels -> score(labels, evidence, penalty, shortest))
              .max()
              .orElseThrow();
      assertThat(score(found.labels, evidence, penalty, shortest))
          .as(Arrays.toString(found.labels))
          .isCloseTo(best, within(1e-5));
      assertThat(found.score).isCloseTo(best, within(1e-5));
    }
  }

  private static double score(int[] labels, double[] evidence, double penalty, int shortest) {
    double score = penalty;
    for (int t = 0, start = 0; t < LENGTH; t++) {
      score += evidence[t * STATES + labels[t]];
      if (t + 1 == LENGTH || labels[t + 1] != labels[t]) {
        score -= t + 1 - start < shortest ? Double.POSITIVE_INFINITY : penalty;
        start = t + 1;
      }
    }
    return score;
  }
}
