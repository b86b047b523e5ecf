package dev.ganglion.report;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.report.Graph.Link;
import dev.ganglion.report.Graph.Node;
import dev.ganglion.report.Layout.Box;
import dev.ganglion.report.Layout.Point;
import dev.ganglion.report.Shapes.Stroke;
import java.util.List;

/** A drawing of a circuit: its neuron kinds, links, delays and settle blocks, with a legend. */
public final class Diagram {
  /** Beyond this width, text would be too small on a screen or a slide. */
  private static final double WIDEST = 1520;

  private static final double NARROWEST = 460;
  private static final double MARGIN = 16;

  private final Graph graph;
  private final Layout layout;
  private final StringBuilder svg = new StringBuilder();

  private Diagram(Graph graph) {
    this.graph = graph;
    layout = layOut(graph);
  }

  /**
   * The drawing as an SVG document.
   *
   * @throws dev.ganglion.InputException if the circuit has too many long links to draw
   */
  public static String svg(Circuit circuit) {
    return new Diagram(Graph.of(circuit)).draw();
  }

  /** The same graph in the DOT language, for Graphviz to lay out. */
  public static String dot(Circuit circuit) {
    return Dot.write(Graph.of(circuit));
  }

  static Layout layOut(Graph graph) {
    Layout sideways = new Layout(graph, false);
    return sideways.bounds().width() <= WIDEST ? sideways : new Layout(graph, true);
  }

  private String draw() {
    Box bounds = layout.bounds();
    double inner = Math.max(bounds.width(), NARROWEST);
    Legend legend = new Legend(graph, inner);
    double legendTop = MARGIN + bounds.height() + 24;
    long width = Math.round(inner + 2 * MARGIN);
    long height = Math.round(legendTop + legend.height() + MARGIN);
    svg.append(
        """
        <svg xmlns="http://www.w3.org/2000/svg" width="%1$s" height="%2$s" viewBox="0 0 %1$s %2$s" \
        font-family="Helvetica, Arial, 'Liberation Sans', sans-serif" fill="%3$s">
        <title>%4$s</title>
        <rect width="%1$s" height="%2$s" fill="#ffffff"/>
        """
            .formatted(width, height, Shapes.INK, Text.xml(graph.name())));
    double left = MARGIN + (inner - bounds.width()) / 2;
    svg.append("<g transform=\"translate(")
        .append(Shapes.pair(left - bounds.x(), MARGIN - bounds.y()))
        .append(")\">\n");
    drawFrames();
    graph.links().forEach(this::drawLink);
    for (Node node : graph.nodes()) {
      group("population", node.name(), Shapes.population(node, layout.box(node)));
    }
    svg.append("</g>\n<g class=\"legend\" transform=\"translate(")
        .append(Shapes.pair(MARGIN, legendTop))
        .append(")\">\n");
    return svg.append(legend.svg()).append("</g>\n</svg>\n").toString();
  }

  private void drawFrames() {
    List<Box> frames = layout.frames();
    for (int k = 0; k < frames.size(); k++) {
      Box frame = frames.get(k);
      String title = "settle " + graph.blocks().get(k).detail();
      svg.append(Shapes.frame(frame))
          .append(Shapes.text(title, frame.x() + 10, frame.y() + 18, 12, " font-style=\"italic\""))
          .append('\n');
    }
  }

  private void drawLink(Link link) {
    Stroke stroke = new Stroke(link.influence(), link.isPlastic(), link.isDelayed());
    StringBuilder parts = new StringBuilder();
    parts.append(Shapes.line(layout.lineToLabel(link), layout.isDownwards(), stroke));
    parts.append(arrow(layout.lineFromLabel(link), stroke));
    for (String modulator : link.modulators()) {
      Stroke dotted = new Stroke(Influence.MODULATORY, false, false);
      parts.append(arrow(layout.lineFromModulator(modulator, link), dotted));
    }
    group("synapses", link.name(), parts + Shapes.label(link, layout.box(link)));
  }

  private String arrow(List<Point> points, Stroke stroke) {
    return Shapes.line(points, layout.isDownwards(), stroke)
        + Shapes.head(points, layout.isDownwards(), stroke.influence());
  }

  /** The report finds a part's equations by its class and name. */
  private void group(String kind, String name, String content) {
    svg.append(
        "<g class=\"%1$s\" data-name=\"%2$s\"><title>%2$s</title>%3$s</g>\n"
            .formatted(kind, Text.xml(name), content));
  }
}
