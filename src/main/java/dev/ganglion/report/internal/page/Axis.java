package dev.ganglion.report.internal.page;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.internal.JsonValues;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * One axis of a plot. An end that is NaN follows the data.
 *
 * @param categories if there are any, the names of the positions 0, 1, 2 and so on
 */
public record Axis(String label, Scale scale, double low, double high, List<String> categories) {
  private static final int LONGEST_NAME = 28;

  public static final Axis SCORE = score("score");

  public enum Scale {
    LINEAR,
    /** Linear, with ticks at whole numbers only. */
    WHOLE,
    LOG
  }

  public static Axis linear(String label) {
    return new Axis(label, Scale.LINEAR, Double.NaN, Double.NaN, List.of());
  }

  public static Axis whole(String label) {
    return new Axis(label, Scale.WHOLE, Double.NaN, Double.NaN, List.of());
  }

  public static Axis log(String label) {
    return new Axis(label, Scale.LOG, Double.NaN, Double.NaN, List.of());
  }

  /** Logarithmic if the values are positive and span more than the ratio, and else linear. */
  public static Axis fitting(String label, double[] values, double ratio) {
    DoubleSummaryStatistics range = Arrays.stream(Plots.finite(values)).summaryStatistics();
    return range.getMin() > 0 && range.getMax() >= ratio * range.getMin()
        ? log(label)
        : linear(label);
  }

  /** For scores on two states, where chance is a half. */
  public static Axis score(String label) {
    return linear(label).between(0.48, 1.02);
  }

  public static Axis categories(String label, List<String> names) {
    return new Axis(label, Scale.LINEAR, Double.NaN, Double.NaN, names);
  }

  public Axis between(double newLow, double newHigh) {
    return new Axis(label, scale, newLow, newHigh, categories);
  }

  /** Where a value stands on this axis. The scripts get positions, and label them with values. */
  double position(double value) {
    return scale == Scale.LOG ? Math.log10(value) : value;
  }

  public ObjectNode json() {
    ObjectNode json = JsonValues.object().put("label", Formats.shorten(label, 60));
    json.put("log", scale == Scale.LOG).put("whole", scale == Scale.WHOLE);
    if (!Double.isNaN(low)) {
      json.put("low", position(low));
    }
    if (!Double.isNaN(high)) {
      json.put("high", position(high));
    }
    categories.forEach(
        name -> json.withArray("categories").add(Formats.shorten(name, LONGEST_NAME)));
    return json;
  }
}
