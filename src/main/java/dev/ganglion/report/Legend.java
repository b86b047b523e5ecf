package dev.ganglion.report;

import dev.ganglion.report.Graph.Link;
import dev.ganglion.report.Graph.Node;
import dev.ganglion.report.Layout.Box;
import dev.ganglion.report.Layout.Point;
import dev.ganglion.report.Shapes.Stroke;
import java.util.ArrayList;
import java.util.List;

/** The key to those symbols that a diagram uses, in rows of a given width. */
final class Legend {
  private static final double ROW = 28;
  private static final double TEXT_SIZE = 12.5;
  private static final Box SYMBOL = new Box(0, 0, 30, 20);
  private static final List<Point> LINE = List.of(new Point(0, 10), new Point(30, 10));

  private final double width;
  private final StringBuilder svg = new StringBuilder();
  private double x;
  private double y;

  Legend(Graph graph, double width) {
    this.width = width;
    for (Kind kind : kinds(graph)) {
      add(kind.label, Shapes.body(kind.fill, SYMBOL, false) + Shapes.sketch(kind, 6, 4));
    }
    if (graph.nodes().stream().anyMatch(Node::isOutput)) {
      add("output", Shapes.body("none", SYMBOL, true));
    }
    if (!graph.blocks().isEmpty()) {
      add("settle block", Shapes.frame(SYMBOL));
    }
    x = width; // The links start a row of their own.
    for (Influence influence : influences(graph)) {
      String line = Shapes.line(LINE, false, new Stroke(influence, false, false));
      add(influence.label, line + Shapes.head(LINE, false, influence));
    }
    if (graph.links().stream().anyMatch(Link::isPlastic)) {
      String line = Shapes.line(LINE, false, new Stroke(Influence.EXCITATORY, true, false));
      add("plastic", line + Shapes.tag(new Box(7, 3, 16, 14), true));
    }
    if (graph.links().stream().anyMatch(Link::isDelayed)) {
      add("delayed", Shapes.line(LINE, false, new Stroke(Influence.EXCITATORY, false, true)));
    }
  }

  static List<Kind> kinds(Graph graph) {
    return graph.nodes().stream().map(Node::kind).distinct().sorted().toList();
  }

  static List<Influence> influences(Graph graph) {
    List<Influence> used =
        new ArrayList<>(graph.links().stream().map(Link::influence).distinct().sorted().toList());
    if (graph.links().stream().anyMatch(link -> !link.modulators().isEmpty())) {
      used.add(Influence.MODULATORY);
    }
    return used;
  }

  double height() {
    return y + SYMBOL.height();
  }

  String svg() {
    return svg.toString();
  }

  private void add(String label, String symbol) {
    double textStart = SYMBOL.width() + 6;
    double needed = textStart + Shapes.width(label, TEXT_SIZE);
    if (x + needed > width) {
      x = 0;
      y += ROW;
    }
    svg.append("<g transform=\"translate(" + Shapes.pair(x, y) + ")\">")
        .append(symbol)
        .append(Shapes.text(label, textStart, 14.5, TEXT_SIZE, ""))
        .append("</g>\n");
    x += needed + 14;
  }
}
