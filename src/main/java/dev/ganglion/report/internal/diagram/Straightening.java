package dev.ganglion.report.internal.diagram;

import dev.ganglion.report.internal.diagram.Cell.Segment;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The third step of a layout: moves ordered cells across the flow until lines run straight. */
final class Straightening {
  private static final double PORT_SPACING = 14;
  private static final double SLACK = 7;
  private static final int SWEEPS = 300;

  /** Neighbours in a column that touch, and so move as one. */
  private record Pack(int first, double weight, double moment) {
    double position() {
      return moment / weight;
    }
  }

  private Straightening() {}

  static void straighten(List<List<Cell>> columns) {
    columns.forEach(column -> column.forEach(Straightening::spreadPorts));
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      // Least squares at first; then least absolute slant, which makes most lines exactly straight.
      double softness = 100 * Math.pow(0.0005, (double) sweep / SWEEPS);
      for (int k = 0; k < columns.size(); k++) {
        settle(columns.get(sweep % 2 == 0 ? k : columns.size() - 1 - k), softness);
      }
    }
    removeKinks(columns);
  }

  /**
   * Moves whole runs of straight lines, where there is room, to make nearly straight ones exact.
   */
  private static void removeKinks(List<List<Cell>> columns) {
    Map<Cell, Set<Cell>> runs = new HashMap<>();
    List<Segment> segments = new ArrayList<>();
    for (List<Cell> column : columns) {
      for (Cell cell : column) {
        runs.put(cell, new HashSet<>(Set.of(cell)));
        segments.addAll(cell.after);
      }
    }
    segments.sort(Comparator.comparingDouble(segment -> Math.abs(segment.end() - segment.start())));
    for (Segment segment : segments) {
      Set<Cell> earlier = Objects.requireNonNull(runs.get(segment.earlier));
      Set<Cell> later = Objects.requireNonNull(runs.get(segment.later));
      double slant = segment.end() - segment.start();
      if (!earlier.contains(segment.later)
          && (shift(later, -slant, columns) || shift(earlier, slant, columns))) {
        earlier.addAll(later);
        later.forEach(cell -> runs.put(cell, earlier));
      }
    }
  }

  /** Moves cells together, unless one would come too close to another that stays. */
  private static boolean shift(Set<Cell> cells, double by, List<List<Cell>> columns) {
    for (Cell cell : cells) {
      List<Cell> column = columns.get(cell.column);
      int next = cell.order + (by > 0 ? 1 : -1);
      if (next >= 0 && next < column.size() && !cells.contains(column.get(next))) {
        Cell other = column.get(next);
        if (Math.abs(by) > Math.abs(other.centre - cell.centre) - distance(cell, other) + SLACK) {
          return false;
        }
      }
    }
    cells.forEach(cell -> cell.centre += by);
    return true;
  }

  /** Gives each line its own place on the side of a box, in the order of where it leads. */
  private static void spreadPorts(Cell cell) {
    cell.before.sort(Comparator.comparingInt(segment -> segment.earlier.order));
    cell.after.sort(Comparator.comparingInt(segment -> segment.later.order));
    for (int k = 0; k < cell.before.size(); k++) {
      cell.before.get(k).laterOffset = (k - (cell.before.size() - 1) / 2.0) * PORT_SPACING;
    }
    for (int k = 0; k < cell.after.size(); k++) {
      cell.after.get(k).earlierOffset = (k - (cell.after.size() - 1) / 2.0) * PORT_SPACING;
    }
    if (cell.isBox()) {
      int ports = Math.max(cell.before.size(), cell.after.size());
      cell.breadth = Math.max(cell.breadth, ports * PORT_SPACING + 4);
    }
  }

  /** The best places for one column, given its neighbours: isotonic regression. */
  private static void settle(List<Cell> column, double softness) {
    double[] stacked = new double[column.size()];
    Deque<Pack> packs = new ArrayDeque<>();
    for (int k = 0; k < column.size(); k++) {
      stacked[k] = k == 0 ? 0 : stacked[k - 1] + distance(column.get(k - 1), column.get(k));
      Pack pack = wish(column.get(k), k, stacked[k], softness);
      while (!packs.isEmpty() && packs.getLast().position() > pack.position()) {
        Pack last = packs.removeLast();
        pack = new Pack(last.first(), last.weight() + pack.weight(), last.moment() + pack.moment());
      }
      packs.addLast(pack);
    }
    for (int k = column.size() - 1; k >= 0; k--) {
      if (packs.getLast().first() > k) {
        packs.removeLast();
      }
      column.get(k).centre = packs.getLast().position() + stacked[k];
    }
  }

  private static Pack wish(Cell cell, int index, double stacked, double softness) {
    double weight = 1e-4; // A faint pull to the middle keeps unconnected parts near the rest.
    double moment = -weight * stacked;
    for (List<Segment> side : List.of(cell.before, cell.after)) {
      for (Segment segment : side) {
        double slant = (segment.end() - segment.start()) * (segment.later.equals(cell) ? -1 : 1);
        boolean passing = !segment.earlier.isBox() && !segment.later.isBox();
        double pull = (passing ? 4 : 1) / (Math.abs(slant) + softness);
        weight += pull;
        moment += pull * (cell.centre + slant - stacked);
      }
    }
    return new Pack(index, weight, moment);
  }

  private static double distance(Cell a, Cell b) {
    return (a.breadth + b.breadth) / 2 + (a.isBox() || b.isBox() ? 19 : PORT_SPACING);
  }
}
