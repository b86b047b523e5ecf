package dev.ganglion.closedform;

/** The fixed point of the winner-take-all dynamics. */
final class Softmax {
  private Softmax() {}

  /**
   * Writes {@code exp(score / temperature)}, normalised, into the result, which may be the scores'
   * own array. At temperature 0 the first largest score takes all.
   */
  static void apply(double[] scores, double temperature, double[] result) {
    int winner = 0;
    for (int k = 1; k < scores.length; k++) {
      if (scores[k] > scores[winner]) {
        winner = k;
      }
    }
    double top = scores[winner];
    double total = 0;
    for (int k = 0; k < scores.length; k++) {
      if (k == winner) {
        result[k] = 1;
      } else {
        result[k] = temperature == 0 ? 0 : Math.exp((scores[k] - top) / temperature);
      }
      total += result[k];
    }
    for (int k = 0; k < scores.length; k++) {
      result[k] /= total;
    }
  }
}
