package dev.ganglion.metrics;

import dev.ganglion.InputException;
import java.util.Arrays;

/** Counts of how often each true state got each label. Both are numbered from 0. */
public final class Confusion {
  static final int MOST_STATES = 1 << 8;
  static final int MOST_LABELS = 1 << 16;

  private long[][] counts = new long[0][0];
  private int labels;
  private long total;

  /** Starts with no samples. */
  public Confusion() {}

  /** Counts one sample. At most 256 true states and 65,536 labels can be told apart. */
  public void add(int truth, int label) {
    if (truth >= counts.length || label >= labels || (truth | label) < 0) {
      grow(truth, label);
    }
    counts[truth][label]++;
    total++;
  }

  /** The number of samples. */
  public long total() {
    return total;
  }

  /** The label paired with each true state so that most samples agree, or -1 if none is left. */
  public int[] assignment() {
    return Assignment.cheapest(
        Arrays.stream(counts)
            .map(row -> Arrays.stream(row).mapToDouble(count -> -(double) count).toArray())
            .toArray(double[][]::new));
  }

  /** The fraction of samples that agree under the best assignment; NaN without samples. */
  public double accuracy() {
    int[] assignment = assignment();
    long agreeing = 0;
    for (int truth = 0; truth < counts.length; truth++) {
      agreeing += agreeing(truth, assignment);
    }
    return (double) agreeing / total;
  }

  /**
   * The fraction of state 0 that is mislabelled minus that of state 1, under the best assignment.
   * NaN unless exactly these two states occur.
   */
  public double asymmetry() {
    if (counts.length != 2) {
      return Double.NaN;
    }
    int[] assignment = assignment();
    return (double) agreeing(1, assignment) / Arrays.stream(counts[1]).sum()
        - (double) agreeing(0, assignment) / Arrays.stream(counts[0]).sum();
  }

  /**
   * Mutual information corrected for chance and scaled by the mean of the two entropies: 1 for the
   * same partition, about 0 for unrelated ones, NaN without samples.
   */
  public double adjustedMutualInformation() {
    return total == 0 ? Double.NaN : MutualInformation.adjusted(counts, total);
  }

  /** Adds the other's counts, or with a sign of -1 takes them away. */
  void merge(Confusion other, int sign) {
    if (other.total == 0) {
      return;
    }
    grow(other.counts.length - 1, other.labels - 1);
    for (int truth = 0; truth < other.counts.length; truth++) {
      for (int label = 0; label < other.labels; label++) {
        counts[truth][label] += sign * other.counts[truth][label];
      }
    }
    total += sign * other.total;
  }

  Confusion copy() {
    Confusion copy = new Confusion();
    copy.merge(this, 1);
    return copy;
  }

  private long agreeing(int truth, int[] assignment) {
    return assignment[truth] == Assignment.NONE ? 0 : counts[truth][assignment[truth]];
  }

  private void grow(int truth, int label) {
    if (truth < 0 || label < 0) {
      throw new IllegalArgumentException("negative state " + truth + " or label " + label);
    }
    if (truth >= MOST_STATES) {
      throw new InputException(
          "more than " + MOST_STATES + " true states: is the truth the right column?");
    }
    if (label >= MOST_LABELS) {
      throw new InputException("more than " + MOST_LABELS + " labels cannot be scored");
    }
    long[][] old = counts;
    labels = Math.max(labels, label + 1);
    counts = new long[Math.max(old.length, truth + 1)][labels];
    for (int row = 0; row < old.length; row++) {
      System.arraycopy(old[row], 0, counts[row], 0, old[row].length);
    }
  }
}
