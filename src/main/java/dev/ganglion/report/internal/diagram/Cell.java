package dev.ganglion.report.internal.diagram;

import java.util.ArrayList;
import java.util.List;

/**
 * A place in one column of a layout: a box, or a slot that a passing line keeps free. Lengths run
 * along the flow and breadths across it, so that one layout serves both directions.
 */
final class Cell {
  /** A piece of line between neighbouring columns, with its ends relative to the cells' centres. */
  static final class Segment {
    final Cell earlier;
    final Cell later;
    double earlierOffset;
    double laterOffset;

    Segment(Cell earlier, Cell later) {
      this.earlier = earlier;
      this.later = later;
      earlier.after.add(this);
      later.before.add(this);
    }

    double start() {
      return earlier.centre + earlierOffset;
    }

    double end() {
      return later.centre + laterOffset;
    }
  }

  final int column;
  final double length;
  final List<Segment> before = new ArrayList<>();
  final List<Segment> after = new ArrayList<>();
  double breadth;

  /** Its rank within its column. */
  int order;

  /** Its position across the flow. */
  double centre;

  Cell(int column, double length, double breadth) {
    this.column = column;
    this.length = length;
    this.breadth = breadth;
  }

  boolean isBox() {
    return length > 0;
  }
}
