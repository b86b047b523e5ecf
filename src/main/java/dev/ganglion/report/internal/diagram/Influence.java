package dev.ganglion.report.internal.diagram;

/** What a link does to its target. Each has its own head, so colour is never the only cue. */
public enum Influence {
  EXCITATORY("excitatory", "#30363d", "normal", "M0 0l-10-4.5v9z"),
  INHIBITORY("inhibitory", "#d55e00", "dot", "M0 0a4.5 4.5 0 0 0-9 0a4.5 4.5 0 0 0 9 0z"),
  MIXED("either sign", "#0072b2", "diamond", "M0 0l-6-4.5l-6 4.5l6 4.5z"),
  MODULATORY("modulates learning", "#a23b8b", "box", "M0-3.5h-7v7h7z");

  public final String label;
  final String colour;
  final String graphvizHead;

  /** An SVG path that points right, with its tip at the origin. */
  final String head;

  Influence(String label, String colour, String graphvizHead, String head) {
    this.label = label;
    this.colour = colour;
    this.graphvizHead = graphvizHead;
    this.head = head;
  }
}
