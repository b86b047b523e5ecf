package dev.ganglion.closedform;

import dev.ganglion.InputException;
import dev.ganglion.signal.Dwell;
import java.util.Arrays;

/** The forward algorithm over pairs of a state and its age, for a signal's true model. */
final class BayesFilter implements ClosedForm {
  /** Keeps a likelihood clear of zero, and of slow subnormal numbers. */
  private static final double MOST_COST = 200;

  private final double[][] w;
  private final Lags lags;
  private final double twiceVariance;
  private final double hazard;

  private final AgeQueue[] young;

  /** For each state, the chance that it has lasted its minimum. */
  private final double[] mature;

  private final double[] entering;
  private final double[] cost;
  private final double[] mass;
  private double total = 1;
  private boolean started;

  BayesFilter(double[][] trueWeights, double noise, Dwell dwell) {
    if (trueWeights.length < 2 || !(noise > 0)) {
      throw new InputException("the Bayes filter needs two or more models and positive noise");
    }
    w = Vectors.copy(trueWeights);
    lags = new Lags(Vectors.longest(w), 1);
    twiceVariance = 2 * noise * noise;
    hazard = dwell.hazard();
    young = new AgeQueue[w.length];
    Arrays.setAll(young, k -> new AgeQueue(dwell.minimum() - 1));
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
      mature[k] = mature[k] * likelihood * normaliser + AgeQueue.LEAST_MASS;
      mass[k] = mature[k] + young[k].scale(likelihood * normaliser);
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
    for (int k = 0; k < w.length; k++) {
      mature[k] = (1 - hazard) * mature[k] + young[k].advance(entering[k]);
    }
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
