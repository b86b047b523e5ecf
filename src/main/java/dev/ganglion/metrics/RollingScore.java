package dev.ganglion.metrics;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The accuracy in a sliding window, each window under its own best assignment. */
final class RollingScore {
  private static final int MOST_POINTS = 4096;

  private final int window;
  private final int step;

  /** The running counts at the start of each window that has not ended. */
  private final Deque<Confusion> starts = new ArrayDeque<>();

  /** Where each record was set. A window has only so many possible scores, so this is bounded. */
  private final NavigableMap<Double, Long> records = new TreeMap<>();

  private List<Double> points = new ArrayList<>();
  private long spacing;
  private long nextStart;
  private long nextEnd;

  RollingScore(int window, int step) {
    this.window = window;
    this.step = step;
    spacing = step;
    nextStart = step;
    nextEnd = window;
    starts.add(new Confusion());
  }

  /** Notes that a sample has been added to the running counts. */
  void advance(Confusion all) {
    if (all.total() == nextStart) {
      starts.addLast(all.copy());
      nextStart += step;
    }
    if (all.total() == nextEnd) {
      Confusion inside = all.copy();
      inside.merge(starts.removeFirst(), -1);
      keep(nextEnd - window, inside.accuracy());
      nextEnd += step;
    }
  }

  Curve curve() {
    return new Curve(spacing, points);
  }

  /** The start of the first window that reaches the level, or else of the last window. */
  long firstReaching(double level) {
    Map.Entry<Double, Long> first = records.ceilingEntry(level);
    return first != null ? first.getValue() : Math.max(0, nextEnd - step - window);
  }

  private void keep(long start, double score) {
    if (records.isEmpty() || score > records.lastKey()) {
      records.put(score, start);
    }
    if (start % spacing != 0) {
      return;
    }
    if (points.size() == MOST_POINTS) {
      List<Double> dense = points;
      points =
          new ArrayList<>(
              IntStream.range(0, MOST_POINTS / 2).mapToObj(i -> dense.get(2 * i)).toList());
      spacing *= 2;
    }
    points.add(score);
  }
}
