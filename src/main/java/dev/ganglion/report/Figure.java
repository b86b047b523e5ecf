package dev.ganglion.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.MathContext;

/** A plot of lines, areas and points, as {@code figure.js} draws it. */
final class Figure {
  private static final MathContext DIGITS = new MathContext(7);

  private final Axis x;
  private final Axis y;
  private final ObjectNode json = Json.object();
  private Width width = Width.THIRD;

  Figure(String title, Axis x, Axis y) {
    this.x = x;
    this.y = y;
    json.put("title", Text.shorten(title, 80)).put("height", 290);
    json.set("x", x.json());
    json.set("y", y.json());
    json.putArray("marks");
  }

  /** Draws a series over the earlier ones. What an axis cannot show is left out. */
  Figure add(Mark mark, Points points) {
    ObjectNode series = mark.json();
    ArrayNode xs = series.putArray("x");
    ArrayNode ys = series.putArray("y");
    for (Points.Point point : points.all()) {
      add(xs, x.position(point.x()));
      add(ys, y.position(point.y()));
    }
    json.withArray("marks").add(series);
    return this;
  }

  private static void add(ArrayNode positions, double position) {
    if (Double.isFinite(position)) {
      positions.add(BigDecimal.valueOf(position).round(DIGITS));
    } else {
      positions.addNull();
    }
  }

  /** Adds an entry to the key alone. */
  Figure key(Mark mark) {
    return add(mark, new Points());
  }

  Figure caption(String text) {
    json.put("caption", text);
    return this;
  }

  Figure size(Width newWidth, int height) {
    width = newWidth;
    json.put("height", height);
    return this;
  }

  /** Keeps circles round. */
  Figure withEqualUnits() {
    json.put("equalUnits", true);
    return this;
  }

  Width width() {
    return width;
  }

  ObjectNode json() {
    return json;
  }
}
