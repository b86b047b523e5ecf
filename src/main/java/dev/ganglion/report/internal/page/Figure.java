package dev.ganglion.report.internal.page;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.internal.JsonValues;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.IntStream;

/** A plot of lines, areas, points or coloured cells, as {@code figure.js} draws it. */
public final class Figure {
  private static final MathContext DIGITS = new MathContext(7);

  private final Axis x;
  private final Axis y;
  final ObjectNode json = JsonValues.object();
  String width = "third";

  public Figure(String title, Axis x, Axis y) {
    this.x = x;
    this.y = y;
    json.put("title", Formats.shorten(title, 80)).put("height", 290);
    json.set("x", x.json());
    json.set("y", y.json());
    json.putArray("marks");
  }

  /** A matrix in colours, with its first row at the top. */
  public static Figure heatMap(String title, String rows, String columns, List<double[]> matrix) {
    Figure figure = new Figure(title, Axis.whole(columns), Axis.whole(rows));
    figure.json.set("cells", Cells.json(matrix));
    return figure;
  }

  /** Pictures side by side, each of so many pixels across, and given row by row. */
  public static Figure pictures(String title, int across, List<double[]> pictures) {
    Figure figure = heatMap(title, "", "", pictures).withEqualUnits();
    figure.json.put("pictureWidth", across);
    return figure;
  }

  /** The complex plane with its unit circle, for poles and eigenvalues. */
  public static Figure unitCircle(String title) {
    IntStream degrees = IntStream.rangeClosed(0, 120).map(k -> 3 * k);
    Points circle =
        Points.of(degrees, d -> Math.cos(Math.toRadians(d)), d -> Math.sin(Math.toRadians(d)));
    return new Figure(title, Axis.linear("real part"), Axis.linear("imaginary part"))
        .add(Mark.line(Palette.GREY).sized(1), circle)
        .withEqualUnits();
  }

  /** Draws a series over the earlier ones. What an axis cannot show is left out. */
  public Figure add(Mark mark, Points points) {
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
  public Figure key(Mark mark) {
    return add(mark, new Points());
  }

  public Figure caption(String text) {
    json.put("caption", Formats.shorten(text, 500));
    return this;
  }

  /** Takes a third, half or all of the page's width, as it is one of 3, 2 or 1 in its row. */
  public Figure size(int inRow, int height) {
    width = List.of("full", "half", "third").get(inRow - 1);
    json.put("height", height);
    return this;
  }

  /** Keeps circles round. */
  private Figure withEqualUnits() {
    json.put("equalUnits", true);
    return this;
  }
}
