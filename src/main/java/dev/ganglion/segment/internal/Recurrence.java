package dev.ganglion.segment.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/** How regularly the states of some labels come back. States that seldom do are left out. */
record Recurrence(List<Cycle> cycles) {
  private static final int FEWEST_CYCLES = 5;
  private static final int LONGEST_RHYTHM = 400;
  private static final double REGULAR = 0.2;

  /** Switches at wholly random times give a spread of about 1, and bursts give more. */
  private static final double ORDERLY = 0.8;

  private static final double BURSTY = 1.35;

  /** The time between the onsets of a state: its median, and its interquartile range over that. */
  record Cycle(double length, double spread) {}

  static Recurrence of(int[] labels) {
    List<Cycle> cycles = new ArrayList<>();
    for (int state : Arrays.stream(labels).distinct().toArray()) {
      int[] onsets =
          IntStream.range(1, labels.length)
              .filter(t -> labels[t] == state && labels[t - 1] != state)
              .toArray();
      double[] times =
          IntStream.range(1, onsets.length).mapToDouble(k -> onsets[k] - onsets[k - 1]).toArray();
      if (times.length >= FEWEST_CYCLES) {
        double median = StatUtils.percentile(times, 50);
        cycles.add(
            new Cycle(
                median,
                (StatUtils.percentile(times, 75) - StatUtils.percentile(times, 25)) / median));
      }
    }
    return new Recurrence(cycles);
  }

  /** Tells whether a state comes back so soon and so regularly that it is a phase of a rhythm. */
  boolean isRhythm(int samplesALabel) {
    return cycles.stream()
        .anyMatch(c -> c.spread < REGULAR && c.length * samplesALabel < LONGEST_RHYTHM);
  }

  /** Tells whether the states have a typical length, without keeping time like a clock. */
  boolean isOrderly() {
    return spread() > REGULAR && spread() < ORDERLY;
  }

  /** Tells whether the switches come in bursts, as events within a longer state do. */
  boolean isBursty() {
    return spread() > BURSTY;
  }

  private double spread() {
    return cycles.stream().mapToDouble(Cycle::spread).average().orElse(0);
  }
}
