package dev.ganglion.segment.internal;

import dev.ganglion.signal.Seeds;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.PermutationSampler;

/** The best labels for a model's evidence, found by looking back from the end (Viterbi). */
final class Labelling {
  private static final int CHUNK = 8;

  final StateModel model;
  final int[] labels;

  /** The evidence for the labels, less the penalties of their switches. */
  final double score;

  private final Samples samples;
  private final int shortest;
  private final int states;
  private final float[][] evidence;

  /** Plays the signal to the model. No segment is shorter than asked, unless its trial is. */
  Labelling(StateModel model, Samples samples, int shortest, Runnable stepped) {
    this(model, samples, shortest, listen(model, samples, stepped));
  }

  private Labelling(StateModel model, Samples samples, int shortest, float[][] evidence) {
    this.model = model;
    this.samples = samples;
    this.shortest = shortest;
    this.evidence = evidence;
    states = evidence.length;
    labels = new int[samples.length()];
    double total = 0;
    for (int trial = 0; trial < samples.trials(); trial++) {
      int length = samples.starts[trial + 1] - samples.starts[trial];
      total += decode(samples.starts[trial], length, Math.min(shortest, length));
    }
    score = total;
  }

  /** Labels the same evidence again, at another price for a switch. */
  Labelling withPenalty(double penalty) {
    return new Labelling(model.withPenalty(penalty), samples, shortest, evidence);
  }

  /** Labels again with only these states, numbered by their place in the list. */
  Labelling keeping(int[] order) {
    return new Labelling(
        model,
        samples,
        shortest,
        Arrays.stream(order).mapToObj(k -> evidence[k]).toArray(float[][]::new));
  }

  private static float[][] listen(StateModel model, Samples samples, Runnable stepped) {
    float[][] evidence = new float[model.states()][samples.length()];
    UnaryOperator<double[]> circuit = model.start();
    double[][] latest = new double[1][];
    samples.play(
        model.latency(),
        sample -> latest[0] = circuit.apply(sample),
        t -> {
          for (int k = 0; k < evidence.length; k++) {
            evidence[k][t] = (float) latest[0][k];
          }
          stepped.run();
        });
    return evidence;
  }

  private double decode(int first, int length, int shortest) {
    // For the first t samples: the best score and its last state, and whether the best path that
    // ends in state k has only just completed its shortest segment.
    double[] best = new double[length + 1];
    byte[] last = new byte[length + 1];
    boolean[][] entered = new boolean[states][length + 1];
    double[] scores = new double[states];
    double[] recent = new double[states];
    Arrays.fill(scores, Double.NEGATIVE_INFINITY);
    best[0] = model.penalty();
    for (int t = 1; t <= length; t++) {
      best[t] = Double.NEGATIVE_INFINITY;
      for (int k = 0; k < states; k++) {
        double now = evidence[k][first + t - 1];
        recent[k] += now - (t > shortest ? evidence[k][first + t - 1 - shortest] : 0);
        scores[k] += now;
        if (t >= shortest && best[t - shortest] - model.penalty() + recent[k] > scores[k]) {
          scores[k] = best[t - shortest] - model.penalty() + recent[k];
          entered[k][t] = true;
        }
        if (scores[k] > best[t]) {
          best[t] = scores[k];
          last[t] = (byte) k;
        }
      }
    }
    for (int end = length; end > 0; ) {
      int state = last[end];
      int start = end;
      while (!entered[state][start]) {
        start--;
      }
      start -= shortest;
      Arrays.fill(labels, first + start, first + end, state);
      end = start;
    }
    return best[length];
  }

  int segments() {
    return 1 + Partition.switches(labels);
  }

  /** How much better the score is than that of the best single state. */
  double gain() {
    return score
        - IntStream.range(0, states).mapToDouble(k -> sum(k, 0, labels.length)).max().orElse(0);
  }

  /**
   * How much of the score is owed to states that last. It is the score less that of the same
   * evidence in shuffled chunks, which keeps whatever single outliers gain.
   */
  double persistence() {
    int[] chunks = PermutationSampler.natural(labels.length / CHUNK);
    PermutationSampler.shuffle(Seeds.stream(0, 0), chunks);
    float[][] shuffled = new float[states][];
    for (int k = 0; k < states; k++) {
      shuffled[k] = evidence[k].clone();
      for (int c = 0; c < chunks.length; c++) {
        System.arraycopy(evidence[k], chunks[c] * CHUNK, shuffled[k], c * CHUNK, CHUNK);
      }
    }
    return score - new Labelling(model, samples, shortest, shuffled).score;
  }

  private double sum(int state, int from, int to) {
    double sum = 0;
    for (int t = from; t < to; t++) {
      sum += evidence[state][t];
    }
    return sum;
  }

  /** The share of a segment's stretches that would get its label if each were judged alone. */
  double agreement(int start, int end) {
    int stretches = Math.max(1, (end - start) / model.stretch());
    int agreeing = 0;
    for (long s = 0; s < stretches; s++) {
      int from = start + (int) (s * (end - start) / stretches);
      int to = start + (int) ((s + 1) * (end - start) / stretches);
      double own = sum(labels[start], from, to);
      agreeing += IntStream.range(0, states).allMatch(k -> sum(k, from, to) <= own) ? 1 : 0;
    }
    return (double) agreeing / stretches;
  }

  /** The states that occur, in the order in which they first do. */
  int[] order() {
    return Arrays.stream(labels).distinct().toArray();
  }
}
