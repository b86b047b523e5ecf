/** Lays a circuit out as a graph, and draws it as SVG or for Graphviz. */
package dev.ganglion.report.internal.diagram;
