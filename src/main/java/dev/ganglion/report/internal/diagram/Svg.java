package dev.ganglion.report.internal.diagram;

import dev.ganglion.report.internal.diagram.Graph.Link;
import dev.ganglion.report.internal.diagram.Graph.Node;
import dev.ganglion.report.internal.diagram.GraphLayout.Box;
import dev.ganglion.report.internal.diagram.Shapes.Stroke;
import dev.ganglion.report.internal.page.Formats;
import dev.ganglion.report.internal.page.Palette;

/** Writes a graph as an SVG document, with a legend. */
public final class Svg {
  private static final double NARROWEST = 460;
  private static final double MARGIN = 16;
  private static final String DOCUMENT =
      """
      <svg xmlns="http://www.w3.org/2000/svg" width="%1$s" height="%2$s" viewBox="0 0 %1$s %2$s" \
      font-family="Helvetica, Arial, 'Liberation Sans', sans-serif" fill="%3$s">
      <title>%4$s</title>
      <rect width="%1$s" height="%2$s" fill="#ffffff"/>
      <g transform="translate(%5$s)">
      %6$s</g>
      <g class="legend" transform="translate(%7$s)">
      %8$s</g>
      </svg>
      """;

  private Svg() {}

  public static String write(Graph graph) {
    GraphLayout layout = GraphLayout.of(graph);
    Box bounds = layout.bounds();
    double inner = Math.max(bounds.width(), NARROWEST);
    double left = MARGIN + (inner - bounds.width()) / 2;
    double legendTop = MARGIN + bounds.height() + 24;
    Legend legend = new Legend(graph, inner);
    return DOCUMENT.formatted(
        Math.round(inner + 2 * MARGIN),
        Math.round(legendTop + legend.height() + MARGIN),
        Palette.INK,
        Formats.xml(graph.name()),
        Shapes.pair(left - bounds.x(), MARGIN - bounds.y()),
        parts(graph, layout),
        Shapes.pair(MARGIN, legendTop),
        legend.svg);
  }

  private static String parts(Graph graph, GraphLayout layout) {
    StringBuilder svg = new StringBuilder();
    for (int k = 0; k < graph.blocks().size(); k++) {
      Box frame = layout.frames().get(k);
      String title = graph.blocks().get(k).title();
      svg.append(Shapes.frame(frame))
          .append(Shapes.text(title, frame.x() + 10, frame.y() + 18, 12, " font-style=\"italic\""))
          .append('\n');
    }
    for (Link link : graph.links()) {
      StringBuilder lines = new StringBuilder();
      var routes = layout.routes(link);
      Stroke own = new Stroke(link.influence(), link.isPlastic(), link.isDelayed());
      for (int k = 0; k < routes.size(); k++) {
        Stroke stroke = k < 2 ? own : new Stroke(Influence.MODULATORY, false, false);
        lines.append(Shapes.line(routes.get(k), layout.downwards, stroke));
        lines.append(k == 0 ? "" : Shapes.head(routes.get(k), layout.downwards, stroke));
      }
      if (layout.hasLabel(link)) {
        lines.append(Shapes.label(link, layout.box(link)));
      } else {
        lines.append(Shapes.bridge(routes, layout.downwards, own));
      }
      svg.append(group("synapses", link.name(), lines.toString()));
    }
    for (Node node : graph.nodes()) {
      svg.append(
          group(
              "population",
              node.name(),
              Shapes.population(node, layout.box(node), layout.compact)));
    }
    return svg.toString();
  }

  /** The report finds a part's equations by its class and name. */
  private static String group(String kind, String name, String content) {
    return "<g class=\"%1$s\" data-name=\"%2$s\"><title>%2$s</title>%3$s</g>\n"
        .formatted(kind, Formats.xml(name), content);
  }
}
