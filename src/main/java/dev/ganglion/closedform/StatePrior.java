package dev.ganglion.closedform;

import java.util.Arrays;

/**
 * Which state comes next, if dwells are log-logistic with shape 3: rarely much shorter than their
 * median, but often much longer. Each state's age is summed up by its expected value.
 */
final class StatePrior {
  private static final double LEAST_PRIOR = 1e-30;

  /** The chance that a new state ends at once, times the median dwell. */
  private static final double EARLY_HAZARD = 0.03;

  private final double median;
  private final double[] prior;
  private final double[] age;
  private final double[] leaving;

  StatePrior(int states, double median) {
    this.median = median;
    prior = new double[states];
    Arrays.fill(prior, LEAST_PRIOR);
    age = new double[states];
    leaving = new double[states];
  }

  /** The chance of a state at the next sample, up to a common factor. */
  double prior(int state) {
    return prior[state];
  }

  /** Takes the present chances. Every state is {@code slowdown} times less likely to end. */
  void advance(double[] posterior, double slowdown) {
    int states = prior.length;
    for (int k = 0; k < states; k++) {
      double a = age[k] / median;
      double hazard = (3 * a * a + EARLY_HAZARD) / (median * (1 + a * a * a));
      leaving[k] = posterior[k] * hazard / slowdown;
    }
    for (int k = 0; k < states; k++) {
      // Taking one's own share from the total would round the others' away when it dwarfs them.
      double arriving = 0;
      for (int other = 0; other < states; other++) {
        arriving += other == k ? 0 : leaving[other] / (states - 1);
      }
      double staying = posterior[k] - leaving[k];
      prior[k] = staying + arriving + LEAST_PRIOR;
      age[k] = (age[k] + 1) * staying / prior[k];
    }
  }
}
