package dev.ganglion.closedform;

/**
 * A rolling cepstral norm. Old columns of the Hankel matrix fade by {@code γ = 1 - rate} a step,
 * and only the triangular factors of its LQ decomposition are kept. They are updated by Givens
 * rotations in Gentleman's form, which takes no square roots.
 */
final class CepstralNorm {
  private final int order;
  private final double fading;
  private final double[] recent;
  private final double[] column;

  /**
   * The factors of the whole matrix and of its future half, one array a column. The diagonal is
   * stored squared, and the entries below it divided by it.
   */
  private final double[][] whole;

  private final double[][] future;

  CepstralNorm(int order, double rate) {
    this.order = order;
    fading = (1 - rate) * (1 - rate);
    recent = new double[2 * order];
    column = new double[2 * order];
    whole = identity(2 * order);
    future = identity(order);
  }

  void add(double value) {
    for (int i = 1; i < recent.length; i++) {
      recent[i - 1] = recent[i];
    }
    recent[recent.length - 1] = value;
    append(whole, 0);
    append(future, order);
  }

  /** The exponential of the squared norm: it ranks the same and needs no logarithm. */
  double ratio() {
    double ratio = 1;
    for (int j = 0; j < order; j++) {
      ratio *= future[j][j] / whole[order + j][order + j];
    }
    return ratio;
  }

  /** Fades the factor and rotates the recent values into it, one Givens rotation a row. */
  private void append(double[][] factor, int offset) {
    int size = factor.length;
    for (int i = 0; i < size; i++) {
      column[i] = recent[offset + i];
    }
    double weight = 1 - fading;
    for (int j = 0; j < size; j++) {
      double[] target = factor[j];
      double value = column[j];
      double faded = fading * target[j];
      // The floor keeps a long silence from making the rotation 0 / 0.
      target[j] = faded + weight * value * value + Double.MIN_NORMAL;
      double inverse = 1 / target[j];
      double cos = faded * inverse;
      double sin = weight * value * inverse;
      weight *= cos;
      for (int i = j + 1; i < size; i++) {
        double old = target[i];
        target[i] = cos * old + sin * column[i];
        column[i] -= value * old;
      }
    }
  }

  private static double[][] identity(int size) {
    double[][] matrix = new double[size][size];
    for (int i = 0; i < size; i++) {
      matrix[i][i] = 1;
    }
    return matrix;
  }
}
