package dev.ganglion.closedform;

import dev.ganglion.InputException;
import dev.ganglion.signal.Dwell;
import java.util.Arrays;

/** The forward algorithm over pairs of a state and its age, for a signal's true model. */
final class BayesFilter implements ClosedForm {
  // Nothing is ever ruled out entirely. That keeps the filter alive on a sample that its model
  // cannot explain, and keeps the arithmetic clear of slow subnormal numbers.
  private static final double LEAST_MASS = 1e-100;
  private static final double MOST_COST = 200;

  private final double[][] w;
  private final Lags lags;
  private final double twiceVariance;
  private final double hazard;

  /** For each state, a ring of the chances of the ages at which it cannot end yet. */
  private final double[][] young;

  /** For each state, the chance that it has lasted its minimum. */
  private final double[] mature;

  private final double[] entering;
  private final double[] cost;
  private final double[] mass;
  private double total = 1;
  private int oldest;
  private boolean started;

  BayesFilter(double[][] trueWeights, double noise, Dwell dwell) {
    if (trueWeights.length < 2 || !(noise > 0)) {
      throw new InputException("the Bayes filter needs two or more models and positive noise");
    }
    w = Vectors.copy(trueWeights);
    lags = new Lags(Vectors.longest(w), 1);
    twiceVariance = 2 * noise * noise;
    hazard = dwell.hazard();
    young = new double[w.length][dwell.minimum() - 1];
    mature = new double[w.length];
    entering = new double[w.length];
    cost = new double[w.length];
    mass = new double[w.length];
  }

  @Override
  public void step(double... sample) {
    Vectors.requireChannels(sample, 1);
    age();
    double[] x = lags.advance(sample[0]);
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < w.length; k++) {
      double error = sample[0] - Vectors.dot(w[k], x);
      cost[k] = error * error / twiceVariance;
      least = Math.min(least, cost[k]);
    }
    double normaliser = 1 / total;
    total = 0;
    for (int k = 0; k < w.length; k++) {
      double likelihood = cost[k] == least ? 1 : Math.exp(-Math.min(cost[k] - least, MOST_COST));
      mass[k] = weigh(k, likelihood * normaliser);
      total += mass[k];
    }
  }

  private void age() {
    Arrays.fill(entering, started ? 0 : 1.0 / w.length);
    started = true;
    for (int from = 0; from < w.length; from++) {
      for (int to = 0; to < w.length; to++) {
        entering[to] += to == from ? 0 : hazard * mature[from] / (w.length - 1);
      }
    }
    int ages = young[0].length;
    for (int k = 0; k < w.length; k++) {
      mature[k] = (1 - hazard) * mature[k] + (ages == 0 ? entering[k] : young[k][oldest]);
      if (ages > 0) {
        young[k][oldest] = entering[k];
      }
    }
    oldest = oldest + 1 >= ages ? 0 : oldest + 1;
  }

  private double weigh(int state, double factor) {
    mature[state] = mature[state] * factor + LEAST_MASS;
    double sum = mature[state];
    double[] ages = young[state];
    for (int i = 0; i < ages.length; i++) {
      ages[i] = ages[i] * factor + LEAST_MASS;
      sum += ages[i];
    }
    return sum;
  }

  @Override
  public int size() {
    return w.length;
  }

  @Override
  public double output(int index) {
    return mass[index] / total;
  }
}
