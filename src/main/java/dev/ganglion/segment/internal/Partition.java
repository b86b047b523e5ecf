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

  private static final double SEGMENT_PRICE = 0.11;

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

  /** Sums each row of a matrix over the blocks of each state. */
  private double[][] byState(double[][] matrix) {
    double[][] sums = new double[labels.length][states];
    for (int a = 0; a < labels.length; a++) {
      for (int b = 0; b < labels.length; b++) {
        sums[a][labels[b]] += matrix[a][b];
      }
    }
    return sums;
  }

  /**
   * How well the blocks' summed similarities to each state tell the states apart, less a price for
   * each segment. The first term is −log of Wilks' lambda, the scatter within states over all
   * scatter.
   */
  double merit(double[][] alike) {
    double[][] affinity = byState(alike);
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
    return (Double.isFinite(fit) ? fit : 0) - SEGMENT_PRICE * segments();
  }

  /**
   * How clearly the two closest states differ: Student's t of their blocks' cross-validated labels.
   * It is lowered where neighbours err together, as in a drift, and where many boundaries were
   * chosen.
   */
  double separation(double[][] heldOut) {
    double[][] predicted = byState(heldOut);
    double least = Double.POSITIVE_INFINITY;
    for (int first = 0; first < states; first++) {
      for (int second = 0; second < first; second++) {
        least = Math.min(least, separation(predicted, first, second));
      }
    }
    return least;
  }

  private double separation(double[][] predicted, int first, int second) {
    int[] blocks =
        IntStream.range(0, labels.length)
            .filter(b -> labels[b] == first || labels[b] == second)
            .toArray();
    double[] means = new double[states];
    for (int b : blocks) {
      means[labels[b]] += (predicted[b][first] - predicted[b][second]) / sizes[labels[b]];
    }
    double[] residuals = new double[labels.length];
    double squares = 0;
    double lagged = 0;
    for (int b : blocks) {
      residuals[b] = predicted[b][first] - predicted[b][second] - means[labels[b]];
      squares += residuals[b] * residuals[b];
      lagged += b < CORRELATION_LAG ? 0 : residuals[b] * residuals[b - CORRELATION_LAG];
    }
    double correlation = Math.max(0, Math.min(0.99, lagged / squares));
    double t = (means[first] - means[second]) * Math.sqrt(sizes[first] * sizes[second] / squares);
    int boundaries = switches(Arrays.stream(blocks).map(b -> labels[b]).toArray());
    double lowered = t * Math.sqrt((1 - correlation) / (1 + correlation)) / Math.sqrt(boundaries);
    return lowered > 0 ? lowered : 0; // Blocks that are all the same give NaN.
  }
}
