package dev.ganglion.closedform;

/**
 * A rolling cepstral norm. Old columns of the Hankel matrix fade by {@code γ = 1 - rate} a step,
 * and only the triangular factors of its LQ decomposition are kept.
 */
final class CepstralNorm {
  private final int order;
  private final double gamma;
  private final double columnWeight;
  private final double[] recent;
  private final double[] column;

  /** The factors of the whole matrix and of its future half, one array a column. */
  private final double[][] whole;

  private final double[][] future;

  CepstralNorm(int order, double rate) {
    this.order = order;
    gamma = 1 - rate;
    columnWeight = Math.sqrt(1 - gamma * gamma);
    recent = new double[2 * order];
    column = new double[2 * order];
    whole = identity(2 * order);
    future = identity(order);
  }

  void add(double value) {
    for (int i = 1; i < recent.length; i++) {
      recent[i - 1] = recent[i];
    }
    recent[recent.length - 1] = columnWeight * value;
    append(whole, 0);
    append(future, order);
  }

  /** The exponential of half the squared norm: it ranks the same and needs no logarithm. */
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
    for (int j = 0; j < size; j++) {
      double[] target = factor[j];
      double diagonal = gamma * target[j];
      // The floor keeps a long silence from making the rotation 0 / 0.
      double length = Math.sqrt(diagonal * diagonal + column[j] * column[j] + Double.MIN_NORMAL);
      double inverse = 1 / length;
      double cos = diagonal * inverse;
      double sin = column[j] * inverse;
      target[j] = length;
      for (int i = j + 1; i < size; i++) {
        double faded = gamma * target[i];
        target[i] = cos * faded + sin * column[i];
        column[i] = cos * column[i] - sin * faded;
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
