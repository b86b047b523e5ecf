package dev.ganglion.closedform;

import java.util.Map;

/** Oja's rule: each row of weights tends to the signal's first principal component. */
final class Oja implements ClosedForm {
  private final double rate;
  private final double[][] w;
  private final double[] y;

  Oja(Arguments arguments) {
    rate = arguments.number("rate");
    w = arguments.weights("w");
    y = new double[w.length];
  }

  @Override
  public void step(double... sample) {
    Vectors.requireChannels(sample, w[0].length);
    for (int k = 0; k < y.length; k++) {
      y[k] = Vectors.dot(w[k], sample);
      for (int i = 0; i < sample.length; i++) {
        w[k][i] += rate * y[k] * (sample[i] - y[k] * w[k][i]);
      }
    }
  }

  @Override
  public int size() {
    return y.length;
  }

  @Override
  public double output(int index) {
    return y[index];
  }

  @Override
  public Map<String, double[][]> weights() {
    return Map.of("w", Vectors.copy(w));
  }
}
