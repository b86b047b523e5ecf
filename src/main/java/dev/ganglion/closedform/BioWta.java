package dev.ganglion.closedform;

import java.util.Map;

/** The paper's Algorithm 1, with the inner dynamics replaced by their fixed point. */
final class BioWta implements ClosedForm {
  private final double rate;
  private final double temperature;
  private final double persistence;
  private final double errorRate;
  private final double twiceVariance;
  private final double[][] w;
  private final Lags lags;
  private final double[] error;
  private final double[] meanSquaredError;
  private final double[] fit;
  private final double[] z;

  BioWta(Arguments arguments) {
    rate = arguments.number("rate");
    temperature = arguments.number("temperature", 0);
    persistence = arguments.number("persistence", 0);
    errorRate = arguments.number("errorRate", 1);
    twiceVariance = 2 * Math.pow(arguments.number("sigma", 1), 2);
    w = arguments.weights("w");
    lags = new Lags(w[0].length, arguments);
    error = new double[w.length];
    meanSquaredError = new double[w.length];
    fit = new double[w.length];
    z = new double[w.length];
  }

  @Override
  public void step(double... sample) {
    Vectors.requireChannels(sample, 1);
    double[] x = lags.advance(sample[0]);
    for (int k = 0; k < z.length; k++) {
      error[k] = sample[0] - Vectors.dot(w[k], x);
      meanSquaredError[k] += errorRate * (error[k] * error[k] - meanSquaredError[k]);
      fit[k] = persistence * z[k] - meanSquaredError[k] / twiceVariance;
    }
    Softmax.apply(fit, temperature, z);
    for (int k = 0; k < z.length; k++) {
      double gain = rate * z[k] * error[k];
      for (int i = 0; i < x.length; i++) {
        w[k][i] += gain * x[i];
      }
    }
  }

  @Override
  public int size() {
    return z.length;
  }

  @Override
  public double output(int index) {
    return z[index];
  }

  /** The interneuron is the Lagrange multiplier that makes z = exp((fit + n) / T) sum to 1. */
  @Override
  public Map<String, double[]> fixedPoint() {
    int winner = label();
    return Map.of("n", new double[] {temperature * Math.log(z[winner]) - fit[winner]});
  }

  @Override
  public Map<String, double[][]> weights() {
    return Map.of("w", Vectors.copy(w));
  }
}
