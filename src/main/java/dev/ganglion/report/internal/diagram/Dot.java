package dev.ganglion.report.internal.diagram;

import dev.ganglion.report.internal.diagram.Graph.Block;
import dev.ganglion.report.internal.diagram.Graph.Link;
import dev.ganglion.report.internal.diagram.Graph.Node;
import dev.ganglion.report.internal.page.Formats;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Writes a graph for Graphviz. A link's label is a node, so that a modulator can point at it. */
public final class Dot {
  private final Graph graph;
  private final List<String> order;
  private final StringBuilder out = new StringBuilder();

  private Dot(Graph graph) {
    this.graph = graph;
    order = graph.nodes().stream().map(Node::name).toList();
    line("digraph %s {", quote(graph.name()));
    line("  graph [rankdir=LR, fontname=Helvetica, ranksep=0.3];");
    line("  node [shape=box, style=\"rounded,filled\", fontname=Helvetica];");
    graph.nodes().forEach(this::population);
    graph.links().forEach(this::link);
    graph.blocks().forEach(this::block);
    legend();
    line("}");
  }

  public static String write(Graph graph) {
    return new Dot(graph).out.toString();
  }

  private void population(Node node) {
    line(
        "  %s [label=%s, fillcolor=\"%s\", penwidth=%s];",
        quote(node.name()),
        label(node.label(), List.of(node.detail())),
        node.kind().fill,
        node.isOutput() ? 3 : 1);
  }

  private void link(Link link) {
    line(
        "  %s [label=%s, fontsize=10, height=0, width=0, color=gray, fillcolor=\"%s\"];",
        id(link),
        label(link.label(), link.notes()),
        link.isPlastic() ? Shapes.PLASTIC_FILL : "white");
    String style =
        "color=\"%s\", penwidth=%s, style=%s"
            .formatted(
                link.influence().colour,
                link.isPlastic() ? 2.5 : 1,
                link.isDelayed() ? "dashed" : "solid");
    boolean backwards = order.indexOf(link.from()) > order.indexOf(link.to());
    edge(quote(link.from()), id(link), backwards, "none", style);
    edge(id(link), quote(link.to()), backwards, link.influence().graphvizHead, style);
    Influence gate = Influence.MODULATORY;
    for (String modulator : link.modulators()) {
      String dotted = "color=\"" + gate.colour + "\", style=dotted, constraint=false";
      edge(quote(modulator), id(link), false, gate.graphvizHead, dotted);
    }
  }

  /** Feedback is written the other way round, so that Graphviz ranks by the update order. */
  private void edge(String from, String to, boolean backwards, String head, String style) {
    if (backwards) {
      line("  %s -> %s [dir=back, arrowtail=%s, %s];", to, from, head, style);
    } else {
      line("  %s -> %s [arrowhead=%s, %s];", from, to, head, style);
    }
  }

  private void block(Block block) {
    line("  subgraph cluster_%s {", graph.blocks().indexOf(block));
    line(
        "    graph [label=%s, style=\"rounded,dashed,filled\", fillcolor=\"%s\"];",
        quote(block.title()), Shapes.FRAME_FILL);
    block.members().forEach(member -> line("    %s;", quote(member)));
    graph.links().stream()
        .filter(link -> block.members().containsAll(List.of(link.from(), link.to())))
        .forEach(link -> line("    %s;", id(link)));
    line("  }");
  }

  private void legend() {
    List<String> cells = new ArrayList<>();
    for (NeuronKind kind : Legend.kinds(graph)) {
      cells.add("<td border=\"1\" bgcolor=\"%s\">%s</td>".formatted(kind.fill, kind.label));
    }
    for (Influence influence : Legend.influences(graph)) {
      String head = influence.graphvizHead.replace("normal", "arrow");
      cells.add(
          "<td><font color=\"%s\">%s: %s</font></td>"
              .formatted(influence.colour, head, influence.label));
    }
    cells.add("<td>thick: plastic</td><td>dashed: delayed</td>");
    line("  fontsize=10;");
    line(
        "  label=<<table border=\"0\" cellspacing=\"6\"><tr>%s</tr></table>>;",
        String.join("", cells));
  }

  /** No population has a dot in its name. */
  private static String id(Link link) {
    return quote("synapses." + link.name());
  }

  private static String label(String name, List<String> notes) {
    return notes.stream()
        .map(note -> "\\n" + escape(note))
        .collect(Collectors.joining("", "\"" + escape(name), "\""));
  }

  private static String quote(String text) {
    return "\"" + escape(text) + "\"";
  }

  /** Graphviz reads HTML entities in every label. */
  private static String escape(String text) {
    return Formats.printable(text)
        .replace("\\", "\\\\")
        .replace("\"", "\\\"")
        .replace("&", "&amp;");
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation's library is no dependency.
  private void line(String format, Object... arguments) {
    out.append(format.formatted(arguments)).append('\n');
  }
}
