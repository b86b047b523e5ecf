package dev.ganglion.segment.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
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

  /** The neighbours on each side that a cross-validated prediction may not see. */
  private static final int LEFT_OUT = 5;

  private static final double HELD_OUT_SHRINKAGE = 0.025;
  private static final double READOUT_SHRINKAGE = 0.1;
  private static final double TINY = 1e-9;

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
   * The matrix X (XᵀLX + λI)⁻¹ Xᵀ up to a factor, where X has the features of a block in each row,
   * and XᵀLX is the scatter of the changes between nearby rows. No block vouches for itself or its
   * neighbours, so a sum over a state is evidence from other stretches. Rows and columns sum to
   * zero.
   */
  double[][] whitened() {
    int count = products.getNumRows();
    DMatrixRMaj noise = CommonOps_DDRM.mult(products, nearby(), null);
    double[][] alike = solveRidge(noise, 1, products).get2DData();
    double[] means = new double[count];
    double mean = 0;
    for (int a = 0; a < count; a++) {
      for (int b = 0; b < count; b++) {
        alike[a][b] = Math.abs(a - b) <= NEARBY ? 0 : alike[a][b];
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

  /**
   * The Laplacian L of the pairs of nearby blocks. A large change may be a switch, so none counts
   * more than the median one.
   */
  private DMatrixRMaj nearby() {
    int count = products.getNumRows();
    List<int[]> pairs = new ArrayList<>();
    for (int lag = NEARBY; lag <= 2 * NEARBY; lag++) {
      for (int b = lag; b < count; b++) {
        pairs.add(new int[] {b - lag, b});
      }
    }
    double[] changes =
        pairs.stream()
            .mapToDouble(
                p ->
                    products.get(p[0], p[0])
                        + products.get(p[1], p[1])
                        - 2 * products.get(p[0], p[1]))
            .toArray();
    // Changes within silence are no measure of the noise.
    double median =
        StatUtils.percentile(Arrays.stream(changes).filter(change -> change > TINY).toArray(), 50);
    DMatrixRMaj laplacian = new DMatrixRMaj(count, count);
    for (int k = 0; k < changes.length; k++) {
      double weight = changes[k] > median ? median / changes[k] : 1;
      for (int a : pairs.get(k)) {
        for (int b : pairs.get(k)) {
          laplacian.add(a, b, a == b ? weight : -weight);
        }
      }
    }
    return laplacian;
  }

  /**
   * The matrix that turns a number for each block into its cross-validated prediction. Row b is a
   * ridge regression on the features that has seen neither block b nor its neighbours. All rows
   * come from one inverse G: with the blocks S left out, the predictions of y on S are y_S −
   * (G_SS)⁻¹ (G y)_S.
   */
  double[][] heldOut() {
    int count = products.getNumRows();
    DMatrixRMaj known = products.copy();
    CommonOps_DDRM.add(known, offset());
    DMatrixRMaj inverse = solveRidge(known, HELD_OUT_SHRINKAGE, CommonOps_DDRM.identity(count));
    double[][] predictors = new double[count][];
    for (int b = 0; b < count; b++) {
      int from = Math.max(0, b - LEFT_OUT);
      int to = Math.min(count, b + LEFT_OUT + 1);
      DMatrixRMaj rows =
          solve(
              CommonOps_DDRM.extract(inverse, from, to, from, to),
              CommonOps_DDRM.extract(inverse, from, to, 0, count));
      CommonOps_DDRM.changeSign(rows);
      predictors[b] = CommonOps_DDRM.extractRow(rows, b - from, null).data;
      Arrays.fill(predictors[b], from, to, 0);
    }
    return predictors;
  }

  /** What a constant feature adds to each product. It gives a regression its intercept. */
  private double offset() {
    return CommonOps_DDRM.trace(products) / products.getNumRows() + TINY;
  }

  /** Solves (A + λI) X = B, with λ a multiple of A's mean diagonal entry. It overwrites A. */
  private static DMatrixRMaj solveRidge(DMatrixRMaj a, double shrinkage, DMatrixRMaj b) {
    double ridge = shrinkage * CommonOps_DDRM.trace(a) / a.numRows + TINY;
    for (int k = 0; k < a.numRows; k++) {
      a.add(k, k, ridge);
    }
    return solve(a, b);
  }

  private static DMatrixRMaj solve(DMatrixRMaj a, DMatrixRMaj b) {
    DMatrixRMaj x = b.createLike();
    if (!CommonOps_DDRM.solve(a, b, x)) {
      throw new IllegalStateException("a regularised matrix of inner products is singular");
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
    double offset = offset();
    DMatrixRMaj known = new DMatrixRMaj(inner.length, inner.length);
    DMatrixRMaj targets = new DMatrixRMaj(inner.length, partition.states);
    for (int a = 0; a < inner.length; a++) {
      targets.set(a, partition.labels[inner[a]], 1);
      for (int b = 0; b < inner.length; b++) {
        known.set(a, b, products.get(inner[a], inner[b]) + offset);
      }
    }
    DMatrixRMaj shares = solveRidge(known, READOUT_SHRINKAGE, targets);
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
