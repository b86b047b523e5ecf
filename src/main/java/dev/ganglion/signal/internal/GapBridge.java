package dev.ganglion.signal.internal;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Fills gaps from the values around them, and holds samples back until their gaps are filled. */
final class GapBridge {
  private static final int MOST_WAITING_VALUES = 500_000;

  private final boolean linear;

  // In these samples NaN marks a gap. Values past the channels, such as the time, only ride along.
  private final Deque<double[]> waiting = new ArrayDeque<>();
  private final double[] last;
  private final int[] gap;

  GapBridge(int width, boolean linear) {
    this.linear = linear;
    last = new double[width];
    gap = new int[width];
    Arrays.fill(last, Double.NaN);
  }

  boolean isFull() {
    return (long) waiting.size() * last.length > MOST_WAITING_VALUES;
  }

  boolean isEmpty() {
    return waiting.isEmpty();
  }

  void add(double[] sample) {
    double[] values = sample.clone();
    for (int channel = 0; channel < last.length; channel++) {
      if (Double.isNaN(values[channel]) && !linear) {
        values[channel] = last[channel];
      }
      if (Double.isNaN(values[channel])) {
        gap[channel]++;
      } else {
        close(channel, values[channel]);
      }
    }
    waiting.add(values);
  }

  /** Holds each channel's last value through a gap that the signal ends in. */
  void finish() {
    for (int channel = 0; channel < last.length; channel++) {
      close(channel, last[channel]);
    }
  }

  private void close(int channel, double after) {
    double before = Double.isNaN(last[channel]) ? after : last[channel];
    Iterator<double[]> backwards = waiting.descendingIterator();
    for (int step = gap[channel]; step > 0; step--) {
      double share = step / (gap[channel] + 1.0);
      backwards.next()[channel] = before == after ? after : before * (1 - share) + after * share;
    }
    gap[channel] = 0;
    last[channel] = after;
  }

  /** Removes the oldest sample, if it has no gap left. */
  double @Nullable [] poll() {
    double[] oldest = waiting.peek();
    return oldest == null || Arrays.stream(oldest, 0, last.length).anyMatch(Double::isNaN)
        ? null
        : waiting.remove();
  }
}
