package dev.ganglion.metrics;

import java.util.Arrays;

/** How far learned predictors are from the true ones. */
public final class WeightError {
  private WeightError() {}

  /**
   * The distance to the true weights under the best pairing, relative to the distance of their mean
   * from them: 0 is perfect, and 1 is every model sitting on that mean. With two models this is the
   * paper's measure. Each row is a model; a shorter row counts as padded with zeros. Spare learned
   * models are ignored, and with too few the true models left over take their nearest.
   *
   * @return NaN if a weight is not finite or the true models are all equal
   */
  public static double of(double[][] learned, double[][] truth) {
    double[][] cost = new double[truth.length][learned.length];
    double spread = 0;
    for (int k = 0; k < truth.length; k++) {
      double[] model = truth[k];
      Arrays.setAll(cost[k], m -> squaredDistance(model, learned[m]));
      if (!Arrays.stream(cost[k]).allMatch(Double::isFinite)) {
        return Double.NaN;
      }
      for (int other = 0; other < k; other++) {
        spread += squaredDistance(model, truth[other]) / truth.length;
      }
    }
    int[] pairing = Assignment.cheapest(cost);
    double error = 0;
    for (int k = 0; k < truth.length; k++) {
      boolean paired = pairing[k] != Assignment.NONE;
      error += paired ? cost[k][pairing[k]] : Arrays.stream(cost[k]).min().orElse(Double.NaN);
    }
    return spread == 0 ? Double.NaN : Math.sqrt(error / spread);
  }

  private static double squaredDistance(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < Math.max(a.length, b.length); i++) {
      double difference = (i < a.length ? a[i] : 0) - (i < b.length ? b[i] : 0);
      sum += difference * difference;
    }
    return sum;
  }
}
