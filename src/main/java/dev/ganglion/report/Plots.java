package dev.ganglion.report;

import dev.ganglion.metrics.Curve;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/** The shapes that statistical figures are made of. Values that are not finite are left out. */
final class Plots {
  /** More dots than this only add bytes. */
  static final int MOST_DOTS = 1000;

  private static final int MOST_CURVE_POINTS = 500;

  private Plots() {}

  static double[] finite(double[] values) {
    return Arrays.stream(values).filter(Double::isFinite).toArray();
  }

  /** Interpolates between order statistics, as the tables do. */
  static double quantile(double[] values, double level) {
    double[] known = finite(values);
    return level == 0
        ? Arrays.stream(known).min().orElse(Double.NaN)
        : new Percentile()
            .withEstimationType(Percentile.EstimationType.R_7)
            .evaluate(known, 100 * level);
  }

  static Points scatter(double[] xs, double[] ys) {
    List<Integer> all = IntStream.range(0, xs.length).boxed().toList();
    return Points.of(Points.sample(all, MOST_DOTS), k -> xs[k], k -> ys[k]);
  }

  static Points curve(Curve curve) {
    List<Integer> all = IntStream.range(0, curve.values().size()).boxed().toList();
    return Points.of(
        Points.sample(all, MOST_CURVE_POINTS), k -> (double) k * curve.step(), curve.values()::get);
  }

  /** How many values fall in each of some equal bins. The outer bins take those beyond them. */
  static int[] counts(double[] values, double low, double high, int bins) {
    int[] counts = new int[bins];
    for (double value : finite(values)) {
      counts[Math.max(0, Math.min(bins - 1, (int) ((value - low) / (high - low) * bins)))]++;
    }
    return counts;
  }

  /** Bars from {@code left} to {@code right} that stand on a base, at a height for each count. */
  static Points bars(int[] counts, double left, double right, double base, double unit) {
    Points bars = new Points();
    double width = (right - left) / counts.length;
    for (int k = 0; k < counts.length; k++) {
      double start = left + (k + 0.04) * width;
      bars.rectangle(start, base, start + 0.92 * width, base + unit * counts[k]);
    }
    return bars;
  }

  static Figure histogram(String title, String label, double[] values, double low, double high) {
    double top = high > low ? high : low + 1;
    Axis runs = Axis.whole("runs").between(0, Double.NaN);
    return new Figure(title, Axis.linear(label), runs)
        .add(Mark.area(Palette.BLUE), bars(counts(values, low, top, 20), low, top, 0, 1));
  }

  /**
   * A kernel density estimate with a narrow Gaussian, mirrored about a row, over the values' range.
   */
  static Points violin(double[] values, double row, double halfHeight) {
    double[] known = finite(values);
    double low = quantile(known, 0);
    double range = quantile(known, 1) - low;
    double mean = Arrays.stream(known).average().orElse(0);
    double variance = Arrays.stream(known).map(v -> (v - mean) * (v - mean)).average().orElse(0);
    double bandwidth = 0.6 * Math.sqrt(variance) * Math.pow(known.length, -0.2);
    double[] xs = IntStream.rangeClosed(0, 80).mapToDouble(k -> low + range * k / 80).toArray();
    double[] density =
        Arrays.stream(xs)
            .map(x -> Arrays.stream(known).map(v -> gaussian((v - x) / bandwidth)).sum())
            .toArray();
    double scale = halfHeight / quantile(density, 1);
    Points outline = new Points();
    for (int k = 0; k < xs.length; k++) {
      outline.add(xs[k], row + scale * density[k]);
    }
    for (int k = xs.length - 1; k >= 0; k--) {
      outline.add(xs[k], row - scale * density[k]);
    }
    return outline;
  }

  /** The bell curve with a peak of 1. */
  static double gaussian(double deviations) {
    return Math.exp(-deviations * deviations / 2);
  }
}
