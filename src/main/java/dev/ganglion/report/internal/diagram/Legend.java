package dev.ganglion.report.internal.diagram;

import dev.ganglion.report.internal.diagram.Graph.Link;
import dev.ganglion.report.internal.diagram.Graph.Node;
import dev.ganglion.report.internal.diagram.GraphLayout.Box;
import dev.ganglion.report.internal.diagram.GraphLayout.Point;
import dev.ganglion.report.internal.diagram.Shapes.Stroke;
import java.util.ArrayList;
import java.util.List;

/** The key to those symbols that a diagram uses, in rows of a given width. */
final class Legend {
  private static final double ROW = 28;
  private static final double TEXT_SIZE = 12.5;
  private static final Box SYMBOL = new Box(0, 0, 30, 20);
  private static final List<Point> LINE = List.of(new Point(0, 10), new Point(30, 10));

  private final double width;
  final StringBuilder svg = new StringBuilder();
  private double x;
  private double y;

  Legend(Graph graph, double width) {
    this.width = width;
    for (NeuronKind kind : kinds(graph)) {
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
      Stroke stroke = new Stroke(influence, false, false);
      add(influence.label, Shapes.line(LINE, false, stroke) + Shapes.head(LINE, false, stroke));
    }
    if (graph.links().stream().anyMatch(Link::isPlastic)) {
      String line = Shapes.line(LINE, false, new Stroke(Influence.EXCITATORY, true, false));
      add("plastic", line + Shapes.tag(new Box(7, 3, 16, 14), true));
    }
    if (graph.links().stream().anyMatch(Link::isDelayed)) {
      add("delayed", Shapes.line(LINE, false, new Stroke(Influence.EXCITATORY, false, true)));
    }
  }

  static List<NeuronKind> kinds(Graph graph) {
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
