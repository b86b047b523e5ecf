package dev.ganglion.report.internal.diagram;

import dev.ganglion.InputException;
import dev.ganglion.report.internal.diagram.Cell.Segment;
import dev.ganglion.report.internal.diagram.Graph.Link;
import dev.ganglion.report.internal.diagram.Graph.Node;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Where everything in a diagram goes, by Sugiyama's method. Boxes stand in columns. A line has a
 * slot of its own in every column that it passes and bends only between columns, so it never runs
 * over a box.
 */
final class GraphLayout {
  /** The room for a settle block's title, on the side of its frame. */
  static final Size TITLE = new Size(104, 24);

  /** Beyond this size, text would be too small on a screen or a slide. */
  private static final double WIDEST = 1520;

  private static final double TALLEST = 900;
  private static final Size NO_LABEL = new Size(0, 0);

  private static final int MOST_CELLS = 20_000;
  private static final double FRAME_PADDING = 12;

  /** The straight run before a box, which holds the head of a line. */
  private static final double APPROACH = 7;

  record Size(double width, double height) {}

  record Point(double x, double y) {}

  record Box(double x, double y, double width, double height) {}

  /** A line from one box to another. */
  private record Leg(List<Segment> segments, boolean backwards) {}

  private record Wire(Cell label, List<Leg> legs) {}

  final boolean downwards;

  /** Whether boxes take one line, and only plastic links have a label. */
  final boolean compact;

  private final List<ColumnAssignment.Span> spans;
  private final List<List<Cell>> columns = new ArrayList<>();
  private final Map<String, Cell> boxes = new HashMap<>();
  private final Map<Link, Wire> wires = new HashMap<>();
  private final double[] starts;
  private final double[] ends;
  private int cells;

  /**
   * Lays a graph out from left to right, or else from top to bottom.
   *
   * @throws InputException if it is too tangled to draw
   */
  GraphLayout(Graph graph, boolean downwards, boolean compact) {
    this.compact = compact;
    this.downwards = downwards;
    ColumnAssignment ranks = new ColumnAssignment(graph);
    spans = ranks.spans();
    for (Node node : graph.nodes()) {
      boxes.put(node.name(), addBox(ranks.of(node.name()), Shapes.size(node, compact)));
    }
    for (Link link : graph.links()) {
      Cell label = addBox(ranks.of(link), hasLabel(link) ? Shapes.size(link) : NO_LABEL);
      List<Leg> legs =
          new ArrayList<>(
              List.of(connect(cell(link.from()), label), connect(label, cell(link.to()))));
      link.modulators().forEach(modulator -> legs.add(connect(cell(modulator), label)));
      wires.put(link, new Wire(label, legs));
      if (cells > MOST_CELLS) {
        throw new InputException(
            graph.name() + ": too many long links to draw; Graphviz may manage, given --dot");
      }
    }
    CrossingReduction.order(columns);
    Straightening.straighten(columns);
    starts = new double[columns.size()];
    ends = new double[columns.size()];
    spaceColumns();
  }

  /** The first layout that fits a screen: sideways, downwards, or else compact. */
  static GraphLayout of(Graph graph) {
    GraphLayout sideways = new GraphLayout(graph, false, false);
    if (sideways.bounds().width() <= WIDEST && sideways.bounds().height() <= TALLEST) {
      return sideways;
    }
    GraphLayout downwards = new GraphLayout(graph, true, false);
    Box box = downwards.bounds();
    return box.width() <= WIDEST && box.height() <= TALLEST
        ? downwards
        : new GraphLayout(graph, true, true);
  }

  boolean hasLabel(Link link) {
    return !compact || link.isPlastic();
  }

  Box box(Node node) {
    return box(cell(node.name()));
  }

  Box box(Link link) {
    return box(Objects.requireNonNull(wires.get(link)).label());
  }

  /** The frames of the settle blocks, in the graph's order. */
  List<Box> frames() {
    return spans.stream().map(this::frame).toList();
  }

  /** The lines to a link's label, from it, and from each modulator. Every second stretch bends. */
  List<List<Point>> routes(Link link) {
    return Objects.requireNonNull(wires.get(link)).legs().stream().map(this::line).toList();
  }

  /** The box around everything. */
  Box bounds() {
    DoubleSummaryStatistics across = across(0, columns.size() - 1);
    for (Box frame : frames()) {
      across.accept(downwards ? frame.x() : frame.y());
      across.accept(downwards ? frame.x() + frame.width() : frame.y() + frame.height());
    }
    return box(0, ends[ends.length - 1], across.getMin(), across.getMax());
  }

  private Cell addBox(int column, Size size) {
    return add(new Cell(column, along(size), downwards ? size.width() : size.height()));
  }

  private double along(Size size) {
    return downwards ? size.height() : size.width();
  }

  private Cell add(Cell cell) {
    while (columns.size() <= cell.column) {
      columns.add(new ArrayList<>());
    }
    columns.get(cell.column).add(cell);
    cells++;
    return cell;
  }

  private Cell cell(String population) {
    return Objects.requireNonNull(boxes.get(population));
  }

  private Leg connect(Cell from, Cell to) {
    boolean backwards = from.column > to.column;
    Cell previous = backwards ? to : from;
    Cell last = backwards ? from : to;
    List<Segment> segments = new ArrayList<>();
    for (int column = previous.column + 1; column <= last.column; column++) {
      Cell next = column == last.column ? last : add(new Cell(column, 0, 0));
      segments.add(new Segment(previous, next));
      previous = next;
    }
    return new Leg(segments, backwards);
  }

  private void spaceColumns() {
    double position = 0;
    for (int k = 0; k < columns.size(); k++) {
      List<Cell> column = columns.get(k);
      double length = column.stream().mapToDouble(cell -> cell.length).max().orElse(0);
      length += k % 2 == 0 && length > 0 ? 2 * APPROACH : 0;
      for (ColumnAssignment.Span span : spans) {
        if (span.first() == k || span.last() == k) {
          length += FRAME_PADDING * (k % 2 + 1);
        }
        if (span.first() == k) {
          length = Math.max(length, along(TITLE));
        }
      }
      starts[k] = position;
      ends[k] = position + length;
      double steepest =
          column.stream()
              .flatMap(cell -> cell.after.stream())
              .mapToDouble(segment -> Math.abs(segment.end() - segment.start()))
              .max()
              .orElse(0);
      position =
          ends[k]
              + (compact
                  ? Math.min(6 + 0.16 * steepest, 32)
                  : Math.min((downwards ? 12 : 18) + 0.25 * steepest, 60));
    }
  }

  private List<Point> line(Leg leg) {
    List<Point> points = new ArrayList<>();
    Segment first = leg.segments().get(0);
    points.add(point(middle(first.earlier) + first.earlier.length / 2, first.start()));
    for (Segment segment : leg.segments()) {
      points.add(point(ends[segment.earlier.column], segment.start()));
      points.add(point(starts[segment.later.column], segment.end()));
    }
    Segment last = leg.segments().get(leg.segments().size() - 1);
    points.add(point(middle(last.later) - last.later.length / 2, last.end()));
    if (leg.backwards()) {
      Collections.reverse(points);
    }
    return points;
  }

  private Box frame(ColumnAssignment.Span span) {
    DoubleSummaryStatistics across = across(span.first(), span.last());
    double title = downwards ? TITLE.width() : TITLE.height();
    return box(
        starts[span.first()],
        ends[span.last()],
        across.getMin() - title - 6,
        across.getMax() + FRAME_PADDING);
  }

  private DoubleSummaryStatistics across(int firstColumn, int lastColumn) {
    DoubleSummaryStatistics edges = new DoubleSummaryStatistics();
    for (List<Cell> column : columns.subList(firstColumn, lastColumn + 1)) {
      for (Cell cell : column) {
        edges.accept(cell.centre - cell.breadth / 2);
        edges.accept(cell.centre + cell.breadth / 2);
      }
    }
    return edges;
  }

  private double middle(Cell cell) {
    return (starts[cell.column] + ends[cell.column]) / 2;
  }

  private Box box(Cell cell) {
    return box(
        middle(cell) - cell.length / 2,
        middle(cell) + cell.length / 2,
        cell.centre - cell.breadth / 2,
        cell.centre + cell.breadth / 2);
  }

  private Box box(double start, double end, double near, double far) {
    Point corner = point(start, near);
    Point size = point(end - start, far - near);
    return new Box(corner.x(), corner.y(), size.x(), size.y());
  }

  private Point point(double along, double across) {
    return downwards ? new Point(across, along) : new Point(along, across);
  }
}
