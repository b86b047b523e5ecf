package dev.ganglion.closedform;

import java.util.Arrays;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.jspecify.annotations.Nullable;

/**
 * The paper's Algorithm 2: running autocorrelations, clustered by non-negative similarity matching.
 * The output is {@code M⁻¹ W μ}, exact or after two Jacobi passes, and then rectified.
 */
final class Autocorrelation implements ClosedForm {
  private final double rate;
  private final double lateralRate;
  private final double correlationRate;
  private final double gainFloor;
  private final boolean delayedVariance;
  private final @Nullable LinearSolverDense<DMatrixRMaj> solver;
  private final double[][] w;
  private final double[][] m;
  private final Lags lags;
  private final double[] mu;
  private final double[] drive;
  private final double[] z;
  private double variance = 1;

  Autocorrelation(Arguments arguments, boolean exact) {
    rate = arguments.number("rate");
    lateralRate = rate / arguments.number("tau", 0.5);
    correlationRate = arguments.number("correlationRate");
    delayedVariance = arguments.whole("varianceDelay", 0, 0, 1) == 1;
    gainFloor = arguments.number("gainFloor", 0);
    w = arguments.weights("w");
    int models = w.length;
    m = arguments.weights("lateral", models, models, 0);
    double[][] gain = arguments.weights("gain", models, 1, 1);
    for (int k = 0; k < models; k++) {
      m[k][k] = gain[k][0];
    }
    solver = exact ? LinearSolverFactory_DDRM.lu(models) : null;
    lags = new Lags(w[0].length, arguments);
    mu = new double[w[0].length];
    drive = new double[models];
    z = new double[models];
  }

  @Override
  public void step(double... sample) {
    Vectors.requireChannels(sample, 1);
    correlate(sample[0]);
    for (int k = 0; k < z.length; k++) {
      drive[k] = Vectors.dot(w[k], mu);
    }
    if (solver == null) {
      twoPasses();
    } else {
      solve(solver);
    }
    for (int k = 0; k < z.length; k++) {
      z[k] = Math.max(0, z[k]);
    }
    for (int k = 0; k < z.length; k++) {
      approach(w[k], z[k], mu, rate);
      approach(m[k], z[k], z, lateralRate);
      m[k][k] = Math.max(m[k][k], gainFloor);
    }
  }

  private void correlate(double y) {
    double previous = variance;
    variance += correlationRate * (y * y - variance);
    double divisor = delayedVariance ? previous : variance;
    approach(mu, divisor > 0 ? y / divisor : 0, lags.advance(y), correlationRate);
  }

  private void twoPasses() {
    for (int k = 0; k < z.length; k++) {
      drive[k] /= m[k][k];
    }
    for (int k = 0; k < z.length; k++) {
      double inhibition = 0;
      for (int other = 0; other < z.length; other++) {
        inhibition += other == k ? 0 : m[k][other] * drive[other];
      }
      z[k] = drive[k] - inhibition / m[k][k];
    }
  }

  private void solve(LinearSolverDense<DMatrixRMaj> lu) {
    if (lu.setA(new DMatrixRMaj(m))) {
      lu.solve(DMatrixRMaj.wrap(z.length, 1, drive), DMatrixRMaj.wrap(z.length, 1, z));
    } else {
      Arrays.fill(z, Double.NaN);
    }
  }

  /** Moves the values a fraction of the way to {@code scale * target}. */
  private static void approach(double[] values, double scale, double[] target, double fraction) {
    for (int i = 0; i < values.length; i++) {
      values[i] += fraction * (scale * target[i] - values[i]);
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

  @Override
  public Map<String, double[][]> weights() {
    double[][] lateral = Vectors.copy(m);
    double[][] gain = new double[m.length][1];
    for (int k = 0; k < m.length; k++) {
      gain[k][0] = m[k][k];
      lateral[k][k] = 0;
    }
    return Map.of("w", Vectors.copy(w), "lateral", lateral, "gain", gain);
  }
}
