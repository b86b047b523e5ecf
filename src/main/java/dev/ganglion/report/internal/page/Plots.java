package dev.ganglion.report.internal.page;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/** The shapes that statistical figures are made of. Values that are not finite are left out. */
public final class Plots {
  /** More dots than this only add bytes. */
  public static final int MOST_DOTS = 1000;

  private Plots() {}

  public static double[] finite(double[] values) {
    return Arrays.stream(values).filter(Double::isFinite).toArray();
  }

  /** Interpolates between order statistics, as the tables do. */
  public static double quantile(double[] values, double level) {
    double[] known = finite(values);
    return level == 0
        ? Arrays.stream(known).min().orElse(Double.NaN)
        : new Percentile()
            .withEstimationType(Percentile.EstimationType.R_7)
            .evaluate(known, 100 * level);
  }

  /** How many values fall in each of some equal bins. The outer bins take those beyond them. */
  public static int[] counts(double[] values, double low, double high, int bins) {
    int[] counts = new int[bins];
    for (double value : finite(values)) {
      counts[Math.max(0, Math.min(bins - 1, (int) ((value - low) / (high - low) * bins)))]++;
    }
    return counts;
  }

  /** Bars from {@code left} to {@code right} that stand on a base, at a height for each count. */
  public static Points bars(int[] counts, double left, double right, double base, double unit) {
    Points bars = new Points();
    double width = (right - left) / counts.length;
    for (int k = 0; k < counts.length; k++) {
      double start = left + (k + 0.04) * width;
      bars.rectangle(start, base, start + 0.92 * width, base + unit * counts[k]);
    }
    return bars;
  }

  public static Figure histogram(
      String title, String label, double[] values, double low, double high) {
    double top = high > low ? high : low + 1;
    Axis runs = Axis.whole("runs").between(0, Double.NaN);
    return new Figure(title, Axis.linear(label), runs)
        .add(Mark.area(Palette.BLUE), bars(counts(values, low, top, 20), low, top, 0, 1));
  }

  /**
   * A kernel density estimate with a narrow Gaussian, mirrored about a row, over the values' range.
   */
  public static Points violin(double[] values, double row, double halfHeight) {
    double[] known = finite(values);
    double low = quantile(known, 0);
    double range = quantile(known, 1) - low;
    double bandwidth =
        0.6 * Math.sqrt(StatUtils.populationVariance(known)) * Math.pow(known.length, -0.2);
    double[] xs = IntStream.rangeClosed(0, 80).mapToDouble(k -> low + range * k / 80).toArray();
    double[] density =
        Arrays.stream(xs)
            .map(x -> Arrays.stream(known).map(v -> gaussian((v - x) / bandwidth)).sum())
            .toArray();
    double scale = halfHeight / quantile(density, 1);
    Points outline = Points.of(IntStream.range(0, 81), k -> xs[k], k -> row + scale * density[k]);
    for (int k = 80; k >= 0; k--) {
      outline.add(xs[k], row - scale * density[k]);
    }
    return outline;
  }

  /** The bell curve with a peak of 1. */
  public static double gaussian(double deviations) {
    return Math.exp(-deviations * deviations / 2);
  }
}
