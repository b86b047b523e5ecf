package dev.ganglion.report;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.report.internal.diagram.Dot;
import dev.ganglion.report.internal.diagram.Graph;
import dev.ganglion.report.internal.diagram.Svg;

/** A drawing of a circuit: its neuron kinds, links, delays and settle blocks, with a legend. */
public final class Diagram {
  private Diagram() {}

  /**
   * The drawing as an SVG document.
   *
   * @throws dev.ganglion.InputException if the circuit has too many long links to draw
   */
  public static String svg(Circuit circuit) {
    return Svg.write(Graph.of(circuit));
  }

  /** The same graph in the DOT language, for Graphviz to lay out. */
  public static String dot(Circuit circuit) {
    return Dot.write(Graph.of(circuit));
  }
}
