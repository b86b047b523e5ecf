package dev.ganglion.segment.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** A state for each block, and measures of how well that fits a {@link Similarity}. */
final class Partition {
  private static final int CORRELATION_LAG = 3;

  /** Keeps one very clear state from deciding the merit alone. */
  private static final double LEAST_SCATTER = 0.02;

  final int[] labels;
  final int states;
  private final double[] sizes;

  /** Every state from 0 up to the largest must occur. */
  Partition(int[] labels) {
    this.labels = labels;
    states = Arrays.stream(labels).max().orElse(0) + 1;
    sizes = new double[states];
    for (int label : labels) {
      sizes[label]++;
    }
  }

  int segments() {
    return 1 + switches(labels);
  }

  static int switches(int[] labels) {
    return (int) IntStream.range(1, labels.length).filter(b -> labels[b] != labels[b - 1]).count();
  }

  /** Tells whether a block lies away from the boundaries, or is all that its state has. */
  boolean isInner(int block) {
    int label = labels[block];
    return sizes[label] < 5
        || (labels[Math.max(block - 1, 0)] == label
            && labels[Math.min(block + 1, labels.length - 1)] == label);
  }

  /** The mean similarity of each block to the blocks of each state that are so far from it. */
  private double[][] affinities(double[][] alike, int distance) {
    double[][] affinity = new double[labels.length][states];
    for (int a = 0; a < labels.length; a++) {
      int[] counts = new int[states];
      for (int b = 0; b < labels.length; b++) {
        if (Math.abs(a - b) >= distance) {
          affinity[a][labels[b]] += alike[a][b];
          counts[labels[b]]++;
        }
      }
      for (int k = 0; k < states; k++) {
        affinity[a][k] /= Math.max(1, counts[k]);
      }
    }
    return affinity;
  }

  /**
   * How well the affinities tell the states apart, less a price for each segment. The first term is
   * −log of Wilks' lambda, the scatter within states over all scatter.
   */
  double merit(double[][] alike) {
    double[][] affinity = affinities(alike, 0);
    double[][] means = new double[states][states];
    for (int b = 0; b < labels.length; b++) {
      for (int k = 0; k < states; k++) {
        means[labels[b]][k] += affinity[b][k] / sizes[labels[b]];
      }
    }
    int free = states - 1; // The last affinity follows from the others.
    DMatrixRMaj total = new DMatrixRMaj(free, free);
    DMatrixRMaj within = new DMatrixRMaj(free, free);
    for (int b = 0; b < labels.length; b++) {
      double[] own = affinity[b];
      double[] mean = means[labels[b]];
      for (int j = 0; j < free; j++) {
        for (int k = 0; k < free; k++) {
          total.add(j, k, own[j] * own[k]);
          within.add(
              j, k, (own[j] - mean[j]) * (own[k] - mean[k]) + LEAST_SCATTER * own[j] * own[k]);
        }
      }
    }
    DMatrixRMaj ratio = new DMatrixRMaj(free, free);
    double fit =
        CommonOps_DDRM.solve(within, total, ratio) ? Math.log(CommonOps_DDRM.det(ratio)) : 0;
    return (Double.isFinite(fit) ? fit : 0) - 0.11 * segments();
  }

  /**
   * How clearly the two closest states differ: Student's t of their blocks' affinities. It is
   * lowered where neighbours err together, as in a drift, and where many boundaries were chosen.
   */
  double separation(double[][] alike) {
    double[][] affinity = affinities(alike, 4);
    double least = Double.POSITIVE_INFINITY;
    for (int first = 0; first < states; first++) {
      for (int second = 0; second < first; second++) {
        least = Math.min(least, separation(affinity, first, second));
      }
    }
    return least;
  }

  private double separation(double[][] affinity, int first, int second) {
    int[] blocks =
        IntStream.range(0, labels.length)
            .filter(b -> labels[b] == first || labels[b] == second)
            .toArray();
    double[] means = new double[states];
    for (int b : blocks) {
      means[labels[b]] += (affinity[b][first] - affinity[b][second]) / sizes[labels[b]];
    }
    double[] residuals = new double[labels.length];
    double squares = 0;
    double lagged = 0;
    for (int b : blocks) {
      residuals[b] = affinity[b][first] - affinity[b][second] - means[labels[b]];
      squares += residuals[b] * residuals[b];
      lagged += b < CORRELATION_LAG ? 0 : residuals[b] * residuals[b - CORRELATION_LAG];
    }
    double correlation = Math.max(0, Math.min(0.99, lagged / squares));
    double t = (means[first] - means[second]) * Math.sqrt(sizes[first] * sizes[second] / squares);
    int boundaries = switches(Arrays.stream(blocks).map(b -> labels[b]).toArray());
    double lowered =
        t * Math.sqrt((1 - correlation) / (1 + correlation)) / Math.pow(boundaries, 0.25);
    return lowered > 0 ? lowered : 0; // Blocks that are all the same give NaN.
  }
}
