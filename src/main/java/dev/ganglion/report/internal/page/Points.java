package dev.ganglion.report.internal.page;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The points of one series in a figure. A NaN lifts the pen. */
public final class Points {
  public record Point(double x, double y) {}

  private final List<Point> points = new ArrayList<>();

  public static <T> Points of(List<T> items, ToDoubleFunction<T> x, ToDoubleFunction<T> y) {
    Points points = new Points();
    items.forEach(item -> points.add(x.applyAsDouble(item), y.applyAsDouble(item)));
    return points;
  }

  /** At most so many items, evenly spaced. */
  public static <T> List<T> sample(List<T> items, int most) {
    return spread(items.size(), most).mapToObj(items::get).toList();
  }

  /** At most so many of the indices below a size, evenly spaced. */
  public static IntStream spread(int size, int most) {
    int count = Math.min(most, size);
    return IntStream.range(0, count).map(k -> (int) ((long) k * size / count));
  }

  public static Points of(IntStream indices, IntToDoubleFunction x, IntToDoubleFunction y) {
    return of(indices.boxed().toList(), x::applyAsDouble, y::applyAsDouble);
  }

  public Points add(double x, double y) {
    points.add(new Point(x, y));
    return this;
  }

  public Points segment(double x0, double y0, double x1, double y1) {
    return add(x0, y0).add(x1, y1).add(Double.NaN, Double.NaN);
  }

  public Points rectangle(double x0, double y0, double x1, double y1) {
    return add(x0, y0).add(x1, y0).add(x1, y1).add(x0, y1).add(x0, y0).add(Double.NaN, Double.NaN);
  }

  public List<Point> all() {
    return points;
  }
}
