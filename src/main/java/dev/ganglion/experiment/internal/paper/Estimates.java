package dev.ganglion.experiment.internal.paper;

import dev.ganglion.experiment.Estimate;
import dev.ganglion.signal.Seeds;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.apache.commons.math3.stat.interval.ConfidenceInterval;
import org.apache.commons.math3.stat.interval.WilsonScoreInterval;
import org.apache.commons.rng.UniformRandomProvider;

/** Statistics of a sample, with their confidence intervals. */
public final class Estimates {
  private static final int RESAMPLES = 1000;

  private Estimates() {}

  public static Estimate mean(double[] sample) {
    return bootstrap(sample, StatUtils::mean);
  }

  static Estimate quantile(double[] sample, double level) {
    return bootstrap(sample, values -> quantileOf(values, level));
  }

  /** A proportion, with Wilson's interval, which stays honest at 0 and 1. */
  static Estimate fraction(long hits, int total) {
    if (total == 0) {
      return new Estimate(Double.NaN, Double.NaN, Double.NaN);
    }
    ConfidenceInterval interval = new WilsonScoreInterval().createInterval(total, (int) hits, 0.95);
    return new Estimate(
        (double) hits / total,
        Math.max(0, interval.getLowerBound()),
        Math.min(1, interval.getUpperBound()));
  }

  static Estimate bootstrap(double[] sample, ToDoubleFunction<double[]> statistic) {
    return stratified(List.of(sample), strata -> statistic.applyAsDouble(strata.get(0)));
  }

  /** The percentile bootstrap, resampling within each stratum and leaving out missing values. */
  static Estimate stratified(List<double[]> strata, ToDoubleFunction<List<double[]>> statistic) {
    List<double[]> known =
        strata.stream().map(s -> Arrays.stream(s).filter(Double::isFinite).toArray()).toList();
    double value = statistic.applyAsDouble(known);
    if (known.stream().anyMatch(stratum -> stratum.length < 2)) {
      return new Estimate(value, Double.NaN, Double.NaN);
    }
    UniformRandomProvider random = Seeds.stream(0, 0);
    double[] values = new double[RESAMPLES];
    Arrays.setAll(
        values,
        i -> statistic.applyAsDouble(known.stream().map(s -> resample(s, random)).toList()));
    return new Estimate(value, quantileOf(values, 0.025), quantileOf(values, 0.975));
  }

  /** Interpolates linearly between order statistics, as NumPy does. */
  static double quantileOf(double[] values, double level) {
    return new Percentile()
        .withEstimationType(Percentile.EstimationType.R_7)
        .evaluate(values, 100 * level);
  }

  private static double[] resample(double[] values, UniformRandomProvider random) {
    return random.ints(values.length, 0, values.length).mapToDouble(i -> values[i]).toArray();
  }
}
