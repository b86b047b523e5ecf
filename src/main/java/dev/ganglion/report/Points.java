package dev.ganglion.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The points of one series in a figure. A NaN lifts the pen. */
final class Points {
  record Point(double x, double y) {}

  private final List<Point> points = new ArrayList<>();

  static <T> Points of(List<T> items, ToDoubleFunction<T> x, ToDoubleFunction<T> y) {
    Points points = new Points();
    items.forEach(item -> points.add(x.applyAsDouble(item), y.applyAsDouble(item)));
    return points;
  }

  /** At most so many items, evenly spaced. */
  static <T> List<T> sample(List<T> items, int most) {
    List<T> chosen = new ArrayList<>();
    int count = Math.min(most, items.size());
    for (long k = 0; k < count; k++) {
      chosen.add(items.get((int) (k * items.size() / count)));
    }
    return chosen;
  }

  Points add(double x, double y) {
    points.add(new Point(x, y));
    return this;
  }

  Points lift() {
    return add(Double.NaN, Double.NaN);
  }

  Points segment(double x0, double y0, double x1, double y1) {
    return add(x0, y0).add(x1, y1).lift();
  }

  Points rectangle(double x0, double y0, double x1, double y1) {
    return add(x0, y0).add(x1, y0).add(x1, y1).add(x0, y1).add(x0, y0).lift();
  }

  List<Point> all() {
    return points;
  }
}
