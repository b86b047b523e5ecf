package dev.ganglion.benchmark;

import dev.ganglion.expression.internal.Exponentials;
import java.util.Map;

/** The arithmetic of circuits/biowta.json, inner loop included, for two models of order three. */
final class HandWrittenBioWta {
  private static final double TOLERANCE = 1e-9;

  final double[] z = {0, 0};
  private final double rate;
  private final double temperature;
  private final double persistence;
  private final double[][] w;
  private final double[] x = new double[3];
  private final double[] error = new double[2];
  private final double[] cost = new double[2];
  private final double[] v = new double[2];
  private double n;

  /** The parameters that are 1 by default are left out, as the compiler leaves them out. */
  HandWrittenBioWta(Map<String, Double> parameters, double[][] weights) {
    rate = parameters.get("rate");
    temperature = parameters.get("temperature");
    persistence = parameters.get("persistence");
    w = weights;
  }

  void step(double y) {
    for (int k = 0; k < 2; k++) {
      error[k] = y - (w[k][0] * x[0] + w[k][1] * x[1] + w[k][2] * x[2]);
      cost[k] += error[k] * error[k] - cost[k];
    }
    settle(persistence * z[0] - cost[0] / 2, persistence * z[1] - cost[1] / 2);
    for (int k = 0; k < 2; k++) {
      double gain = rate * z[k] * error[k];
      for (int i = 0; i < 3; i++) {
        w[k][i] += gain * x[i];
      }
    }
    x[2] = x[1];
    x[1] = x[0];
    x[0] = y;
  }

  private void settle(double fit0, double fit1) {
    double v0 = v[0];
    double v1 = v[1];
    double feedback = n;
    boolean settled;
    do {
      double residual0 = (fit0 + feedback) / temperature - v0;
      double residual1 = (fit1 + feedback) / temperature - v1;
      v0 += residual0;
      v1 += residual1;
      z[0] = Exponentials.exp(Math.min(v0, 1));
      z[1] = Exponentials.exp(Math.min(v1, 1));
      double lack = 1 - (z[0] + z[1]);
      feedback += temperature * lack;
      settled =
          Math.abs(residual0) <= TOLERANCE
              && Math.abs(residual1) <= TOLERANCE
              && Math.abs(lack) <= TOLERANCE;
    } while (!settled);
    v[0] = v0;
    v[1] = v1;
    n = feedback;
  }
}
