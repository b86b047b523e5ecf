package dev.ganglion.benchmark;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/** The seconds that one thing took in each round of a benchmark. */
final class Rounds {
  private final List<Double> seconds = new ArrayList<>();

  void add(double time) {
    seconds.add(time);
  }

  double median() {
    return StatUtils.percentile(toArray(), 50);
  }

  /** These times over the other's, round by round: the median ratio, and the range. */
  String over(Rounds other) {
    return summary(MathArrays.ebeDivide(toArray(), other.toArray()), "");
  }

  @Override
  public String toString() {
    return summary(toArray(), " s");
  }

  private double[] toArray() {
    return seconds.stream().mapToDouble(Double::doubleValue).toArray();
  }

  private static String summary(double[] values, String unit) {
    return String.format(
        Locale.ROOT,
        "%.2f%s (%.2f to %.2f)",
        StatUtils.percentile(values, 50),
        unit,
        StatUtils.min(values),
        StatUtils.max(values));
  }
}
