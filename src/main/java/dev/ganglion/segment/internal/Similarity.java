package dev.ganglion.segment.internal;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * How alike any two blocks are. Whatever changes between nearby blocks, such as the phase of a
 * rhythm, is taken for noise and counts little.
 */
final class Similarity {
  private static final double[] SMOOTHING = {0.01, 0.205, 0.57, 0.205, 0.01};

  /** Blocks this far apart share few samples, but mostly share their state. */
  private static final int NEARBY = 2;

  private final double[] centre;
  private final double[] weights;
  private final DMatrixRMaj features;
  private final DMatrixRMaj products;

  /** The function gives each feature a factor, from the variances between nearby blocks. */
  Similarity(Blocks blocks, UnaryOperator<double[]> weighing) {
    int count = blocks.means.length;
    int width = blocks.means[0].length;
    centre = new double[width];
    double[][] smooth = new double[count][width];
    double[] noise = new double[width];
    for (int b = 0; b < count; b++) {
      for (int k = 0; k < SMOOTHING.length; k++) {
        double[] mean =
            blocks.means[Math.max(0, Math.min(count - 1, b + k - SMOOTHING.length / 2))];
        for (int f = 0; f < width; f++) {
          smooth[b][f] += SMOOTHING[k] * mean[f];
        }
      }
      for (int f = 0; f < width; f++) {
        double change = b < NEARBY ? 0 : smooth[b][f] - smooth[b - NEARBY][f];
        noise[f] += change * change / count;
        centre[f] += smooth[b][f] / count;
      }
    }
    weights = weighing.apply(noise);
    for (double[] block : smooth) {
      for (int f = 0; f < width; f++) {
        block[f] = (block[f] - centre[f]) * weights[f];
      }
    }
    features = new DMatrixRMaj(smooth);
    products = CommonOps_DDRM.multTransB(features, features, null);
  }

  /**
   * The matrix X (DᵀD + λI)⁻¹ Xᵀ up to a factor, where X has the features of a block in each row
   * and D the changes between nearby rows. No block vouches for itself or its neighbours, so a sum
   * over a state is evidence from other stretches. Rows and columns sum to zero.
   *
   * @param shrinkage λ, as a multiple of the mean squared change
   * @param gap how many neighbours on each side are left out
   */
  double[][] whitened(double shrinkage, int gap) {
    int count = products.getNumRows();
    DMatrixRMaj cross = changes(products);
    DMatrixRMaj noise = changes(CommonOps_DDRM.transpose(cross, null));
    DMatrixRMaj whitened = products.copy();
    CommonOps_DDRM.multAddTransA(-1, cross, solveRidge(noise, shrinkage, cross), whitened);
    double[][] alike = whitened.get2DData();
    double[] means = new double[count];
    double mean = 0;
    for (int a = 0; a < count; a++) {
      for (int b = 0; b < count; b++) {
        alike[a][b] = Math.abs(a - b) <= gap ? 0 : alike[a][b];
        means[a] += alike[a][b] / count;
      }
      mean += means[a] / count;
    }
    for (int a = 0; a < count; a++) {
      for (int b = 0; b < count; b++) {
        alike[a][b] += mean - means[a] - means[b];
      }
    }
    return alike;
  }

  private static DMatrixRMaj changes(DMatrixRMaj rows) {
    DMatrixRMaj changes = new DMatrixRMaj(rows.numRows - NEARBY, rows.numCols);
    Arrays.setAll(changes.data, k -> rows.data[k + NEARBY * rows.numCols] - rows.data[k]);
    return changes;
  }

  /** Solves (A + λI) X = B, with λ a multiple of A's mean diagonal entry. It overwrites A. */
  private static DMatrixRMaj solveRidge(DMatrixRMaj a, double shrinkage, DMatrixRMaj b) {
    double ridge = shrinkage * CommonOps_DDRM.trace(a) / a.numRows + 1e-9;
    for (int k = 0; k < a.numRows; k++) {
      a.add(k, k, ridge);
    }
    DMatrixRMaj x = b.createLike();
    if (!CommonOps_DDRM.solveSPD(a, b, x)) {
      throw new IllegalStateException("a matrix of inner products is not positive definite");
    }
    return x;
  }

  /**
   * Fits a linear read-out that is 1 in its own state and 0 elsewhere, by ridge regression. Blocks
   * beside a boundary are left out, so that they can decide where it lies.
   *
   * @return for each state, a weight for each feature and then a constant
   */
  double[][] readout(Partition partition) {
    int[] inner = IntStream.range(0, partition.labels.length).filter(partition::isInner).toArray();
    double offset =
        CommonOps_DDRM.trace(products) / products.getNumRows() + 1e-9; // A feature that is constant
    DMatrixRMaj known = new DMatrixRMaj(inner.length, inner.length);
    DMatrixRMaj targets = new DMatrixRMaj(inner.length, partition.states);
    for (int a = 0; a < inner.length; a++) {
      targets.set(a, partition.labels[inner[a]], 1);
      for (int b = 0; b < inner.length; b++) {
        known.set(a, b, products.get(inner[a], inner[b]) + offset);
      }
    }
    DMatrixRMaj shares = solveRidge(known, 0.1, targets);
    int width = weights.length;
    double[][] readout = new double[partition.states][width + 1];
    for (int k = 0; k < partition.states; k++) {
      for (int a = 0; a < inner.length; a++) {
        readout[k][width] += shares.get(a, k) * offset;
        for (int f = 0; f < width; f++) {
          double weight = shares.get(a, k) * features.get(inner[a], f) * weights[f];
          readout[k][f] += weight;
          readout[k][width] -= weight * centre[f];
        }
      }
    }
    return readout;
  }
}
