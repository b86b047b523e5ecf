package dev.ganglion.report.internal.diagram;

import dev.ganglion.report.internal.diagram.Cell.Segment;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;

/** The second step of a layout: orders each column so that few lines cross. */
final class CrossingReduction {
  private static final int MOST_STARTS = 60;
  private static final int SWEEPS = 6;

  /** How many pairs of segments all starts together may compare in one sweep. */
  private static final long EFFORT = 2_000_000;

  private CrossingReduction() {}

  /** Sweeps by barycentre from several seeded starts, and keeps the best order. */
  static void order(List<List<Cell>> columns) {
    long pairs = 1;
    for (List<Cell> column : columns) {
      long segments = column.stream().mapToLong(cell -> cell.after.size()).sum();
      pairs += segments * segments;
    }
    Random random = new Random(0);
    List<List<Cell>> best = columns;
    long fewest = Long.MAX_VALUE;
    for (int start = 0; start < MOST_STARTS && start * pairs < EFFORT && fewest > 0; start++) {
      columns.forEach(CrossingReduction::number);
      for (int sweep = 0; sweep < SWEEPS; sweep++) {
        sweep(columns, sweep % 2 == 0);
        long crossings = columns.stream().mapToLong(CrossingReduction::crossingsAfter).sum();
        if (crossings < fewest) {
          fewest = crossings;
          best = columns.stream().map(List::copyOf).toList();
        }
      }
      columns.forEach(column -> Collections.shuffle(column, random));
    }
    for (int k = 0; k < columns.size(); k++) {
      Collections.copy(columns.get(k), best.get(k));
      number(columns.get(k));
    }
  }

  private static void sweep(List<List<Cell>> columns, boolean forwards) {
    for (int k = 0; k < columns.size(); k++) {
      List<Cell> column = columns.get(forwards ? k : columns.size() - 1 - k);
      column.sort(Comparator.comparingDouble(cell -> barycentre(cell, forwards)));
      number(column);
    }
    for (List<Cell> column : columns) {
      for (int k = 1; k < column.size(); k++) {
        if (crossings(column.get(k), column.get(k - 1))
            < crossings(column.get(k - 1), column.get(k))) {
          Collections.swap(column, k - 1, k);
        }
      }
      number(column);
    }
  }

  private static double barycentre(Cell cell, boolean forwards) {
    Stream<Cell> neighbours =
        forwards ? cell.before.stream().map(s -> s.earlier) : cell.after.stream().map(s -> s.later);
    return neighbours.mapToInt(other -> other.order).average().orElse(cell.order);
  }

  private static long crossingsAfter(List<Cell> column) {
    long count = 0;
    for (int a = 0; a < column.size(); a++) {
      for (int b = a + 1; b < column.size(); b++) {
        count += inversions(column.get(a).after, column.get(b).after, segment -> segment.later);
      }
    }
    return count;
  }

  /** The crossings between the lines of two cells, were they in this order. */
  private static long crossings(Cell first, Cell second) {
    return inversions(first.after, second.after, segment -> segment.later)
        + inversions(first.before, second.before, segment -> segment.earlier);
  }

  private static long inversions(
      List<Segment> first, List<Segment> second, Function<Segment, Cell> farEnd) {
    long count = 0;
    for (Segment a : first) {
      for (Segment b : second) {
        count += farEnd.apply(a).order > farEnd.apply(b).order ? 1 : 0;
      }
    }
    return count;
  }

  private static void number(List<Cell> column) {
    for (int k = 0; k < column.size(); k++) {
      column.get(k).order = k;
    }
  }
}
