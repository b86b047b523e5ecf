package dev.ganglion.signal;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Fills gaps from the values around them, and holds samples back until their gaps are filled. */
final class GapBridge {
  private static final int MOST_WAITING_VALUES = 500_000;

  /** A sample, in which NaN marks a gap, and its true state. */
  static final class Sample {
    final double[] values;
    final int truth;

    Sample(double[] values, int truth) {
      this.values = values;
      this.truth = truth;
    }
  }

  private final boolean linear;
  private final Deque<Sample> waiting = new ArrayDeque<>();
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

  void add(double[] sample, int truth) {
    double[] values = Arrays.copyOf(sample, last.length);
    for (int channel = 0; channel < values.length; channel++) {
      if (Double.isNaN(values[channel]) && !linear) {
        values[channel] = last[channel];
      }
      if (Double.isNaN(values[channel])) {
        gap[channel]++;
      } else {
        close(channel, values[channel]);
      }
    }
    waiting.add(new Sample(values, truth));
  }

  /** Holds each channel's last value through a gap that the signal ends in. */
  void finish() {
    for (int channel = 0; channel < last.length; channel++) {
      close(channel, last[channel]);
    }
  }

  private void close(int channel, double after) {
    double before = Double.isNaN(last[channel]) ? after : last[channel];
    Iterator<Sample> backwards = waiting.descendingIterator();
    for (int step = gap[channel]; step > 0; step--) {
      double share = step / (gap[channel] + 1.0);
      backwards.next().values[channel] =
          before == after ? after : before * (1 - share) + after * share;
    }
    gap[channel] = 0;
    last[channel] = after;
  }

  /** Removes the oldest sample, if it has no gap left. */
  @Nullable Sample poll() {
    Sample oldest = waiting.peek();
    boolean ready = oldest != null && Arrays.stream(oldest.values).noneMatch(Double::isNaN);
    return ready ? waiting.remove() : null;
  }
}
