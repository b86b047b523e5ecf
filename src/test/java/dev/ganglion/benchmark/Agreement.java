package dev.ganglion.benchmark;

import java.util.Arrays;
import java.util.Locale;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.apache.commons.math3.util.MathArrays;

/**
 * How close two simulators' results must be to count as the same. Differences are fractions of the
 * mean size of Ganglion's values, so a NaN, a silent population or a group that learned nothing
 * agrees with nothing.
 */
sealed interface Agreement {
  /** Whether two results agree, and the figures that say so. */
  record Verdict(boolean agrees, String figures) {}

  Verdict judge(double[] ours, double[] brians);

  /** Each value is within the tolerance. This suits a network that forgets its rounding errors. */
  record Equal(double tolerance) implements Agreement {
    @Override
    public Verdict judge(double[] ours, double[] brians) {
      double[] differences = MathArrays.ebeSubtract(ours, brians);
      double error = Arrays.stream(differences).map(Math::abs).reduce(0, Math::max) / size(ours);
      return new Verdict(
          error <= tolerance,
          String.format(Locale.ROOT, "apart by at most %.1e (limit %.0e)", error, tolerance));
    }
  }

  /**
   * The mean and the mean size are within the tolerance, and the values are correlated. This suits
   * noise and chaos, which part two runs but leave each neuron the rate that its wiring gives it.
   */
  record Alike(double tolerance, double leastCorrelation) implements Agreement {
    /** For a network in which noise, not wiring, decides which neurons and synapses lead. */
    static final double ANY_CORRELATION = -1;

    @Override
    public Verdict judge(double[] ours, double[] brians) {
      MathArrays.checkEqualLength(ours, brians);
      double mean = StatUtils.mean(ours);
      double briansMean = StatUtils.mean(brians);
      double error =
          Math.max(Math.abs(mean - briansMean), Math.abs(size(ours) - size(brians))) / size(ours);
      String figures =
          String.format(
              Locale.ROOT,
              "means %.4g and %.4g, apart by %.2f%% (limit %.0f%%)",
              mean,
              briansMean,
              100 * error,
              100 * tolerance);
      if (leastCorrelation == ANY_CORRELATION) {
        return new Verdict(error <= tolerance, figures);
      }
      double correlation = new PearsonsCorrelation().correlation(ours, brians);
      String likeness =
          Arrays.equals(ours, brians)
              ? ", identical"
              : String.format(
                  Locale.ROOT, ", correlation %.4f (limit %.2f)", correlation, leastCorrelation);
      return new Verdict(error <= tolerance && correlation >= leastCorrelation, figures + likeness);
    }
  }

  private static double size(double[] values) {
    return Arrays.stream(values).map(Math::abs).average().orElse(Double.NaN);
  }
}
