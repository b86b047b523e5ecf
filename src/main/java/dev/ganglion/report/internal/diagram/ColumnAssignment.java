package dev.ganglion.report.internal.diagram;

import dev.ganglion.report.internal.diagram.Graph.Block;
import dev.ganglion.report.internal.diagram.Graph.Link;
import dev.ganglion.report.internal.diagram.Graph.Node;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The first step of a layout: puts populations in even columns, following the update order, and the
 * labels of links in odd ones. A settle block has its columns to itself, so that its frame holds
 * nothing else.
 */
final class ColumnAssignment {
  /** The columns of a settle block, ends included. */
  record Span(int first, int last) {
    boolean holds(int column) {
      return first <= column && column <= last;
    }
  }

  private final Graph graph;
  private final Map<String, Integer> columns = new HashMap<>();
  private final List<Span> spans = new ArrayList<>();

  ColumnAssignment(Graph graph) {
    this.graph = graph;
    Map<String, Block> blocks = new HashMap<>();
    graph.blocks().forEach(block -> block.members().forEach(name -> blocks.put(name, block)));
    List<String> loose = new ArrayList<>();
    int next = 0;
    for (Node node : graph.nodes()) {
      Block block = blocks.get(node.name());
      if (block == null) {
        loose.add(node.name());
      } else if (!columns.containsKey(node.name())) {
        next = place(block, place(loose, next));
        loose.clear();
      }
    }
    place(loose, next);
  }

  int of(String population) {
    return columns.getOrDefault(population, 0);
  }

  /** The column nearest the receiver in which a label is inside its own block, or outside all. */
  int of(Link link) {
    int from = of(link.from());
    int to = of(link.to());
    Span own = spans.stream().filter(span -> span.holds(to)).findFirst().orElse(null);
    if (from == to) {
      return own == null || own.holds(to + 1) ? to + 1 : to - 1;
    }
    if (own == null || own.holds(from)) {
      return from < to ? to - 1 : to + 1;
    }
    return from < to ? own.first() - 1 : own.last() + 1 + own.last() % 2;
  }

  List<Span> spans() {
    return spans;
  }

  private int place(Block block, int first) {
    int next = place(block.members(), first);
    boolean needsRoomForLoop =
        next == first + 2
            && graph.links().stream()
                .anyMatch(l -> l.from().equals(l.to()) && block.members().contains(l.to()));
    spans.add(new Span(first, needsRoomForLoop ? first + 1 : next - 2));
    return needsRoomForLoop ? next + 2 : next;
  }

  /** Places populations from a column on, and returns the next free even column. */
  private int place(List<String> names, int first) {
    int next = first;
    for (String name : names) {
      int column = first;
      for (String other : neighbours(name)) {
        column = columns.containsKey(other) ? Math.max(column, of(other) + 2) : column;
      }
      columns.put(name, column);
      next = Math.max(next, column + 2);
    }
    for (int k = names.size() - 1; k >= 0; k--) {
      shortenLinks(names.get(k), next);
    }
    return next;
  }

  /** Moves a population up to its successors if it has more of them than predecessors. */
  private void shortenLinks(String name, int end) {
    int balance = 0;
    int nearest = end;
    for (String other : neighbours(name)) {
      int column = columns.getOrDefault(other, end);
      balance += Integer.signum(column - of(name));
      nearest = column > of(name) ? Math.min(nearest, column) : nearest;
    }
    if (balance > 0) {
      columns.put(name, nearest - 2);
    }
  }

  private List<String> neighbours(String name) {
    return graph.links().stream()
        .filter(link -> link.from().equals(name) != link.to().equals(name))
        .map(link -> link.from().equals(name) ? link.to() : link.from())
        .toList();
  }
}
