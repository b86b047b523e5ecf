package dev.ganglion.segment.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * How the states of some labels come back. It tells states from the events and phases of a
 * waveform.
 *
 * @param cycles one for each state that comes back often enough to judge
 * @param largestShare the part of the labels that the commonest state has
 */
record Recurrence(List<Cycle> cycles, double largestShare) {
  private static final int FEWEST_CYCLES = 5;
  private static final int LONGEST_RHYTHM = 400;
  private static final double REGULAR = 0.2;

  /** Switches at wholly random times give a spread of about 1, and bursts give more. */
  private static final double ORDERLY = 0.8;

  private static final double BURSTY = 1.35;

  /** Beside a state with more of the time, the others are mere events. */
  private static final double DOMINANT = 0.75;

  /** The share of its variance that a waveform must repeat in each cycle. */
  private static final double REPEATED = 0.1;

  /** The time between the onsets of a state: its median, and its interquartile range over that. */
  record Cycle(List<Integer> onsets, double length, double spread) {
    boolean isRhythm(int samplesALabel) {
      return spread < REGULAR && length * samplesALabel < LONGEST_RHYTHM;
    }

    /** The correlation of a channel between one cycle and the next, counted from their onsets. */
    double repetition(Samples samples, int channel) {
      double products = 0;
      double squares = 0;
      for (int k = 2; k < onsets.size(); k++) {
        for (int t = 0; t < Math.min(length, onsets.get(k) - onsets.get(k - 1)); t++) {
          double value = samples.get(onsets.get(k - 1) + t, channel);
          products += value * samples.get(onsets.get(k - 2) + t, channel);
          squares += value * value;
        }
      }
      return squares > 0 ? products / squares : 0;
    }
  }

  static Recurrence of(int[] labels) {
    List<Cycle> cycles = new ArrayList<>();
    long most = 0;
    for (int state : Arrays.stream(labels).distinct().toArray()) {
      most = Math.max(most, Arrays.stream(labels).filter(label -> label == state).count());
      List<Integer> onsets =
          IntStream.range(1, labels.length)
              .filter(t -> labels[t] == state && labels[t - 1] != state)
              .boxed()
              .toList();
      double[] times =
          IntStream.range(1, onsets.size())
              .mapToDouble(k -> onsets.get(k) - onsets.get(k - 1))
              .toArray();
      if (times.length >= FEWEST_CYCLES) {
        double median = StatUtils.percentile(times, 50);
        double range = StatUtils.percentile(times, 75) - StatUtils.percentile(times, 25);
        cycles.add(new Cycle(onsets, median, range / median));
      }
    }
    return new Recurrence(cycles, (double) most / labels.length);
  }

  /**
   * Tells whether a state comes back so soon and so regularly that it may be a phase of a rhythm.
   */
  boolean isRhythm(int samplesALabel) {
    return cycles.stream().anyMatch(cycle -> cycle.isRhythm(samplesALabel));
  }

  /**
   * The same for a label to each sample, where the waveform must repeat too. States on a fixed
   * schedule do not count.
   */
  boolean isRhythmOf(Samples samples) {
    return cycles.stream()
        .filter(cycle -> cycle.isRhythm(1))
        .anyMatch(
            cycle ->
                IntStream.range(0, samples.width)
                    .anyMatch(c -> Math.abs(cycle.repetition(samples, c)) > REPEATED));
  }

  /**
   * Tells whether the states share the time and have a typical length, without keeping time like a
   * clock.
   */
  boolean isOrderly() {
    return spread() > REGULAR && spread() < ORDERLY && largestShare < DOMINANT;
  }

  /** Tells whether the switches come in bursts, as events within a longer state do. */
  boolean isBursty() {
    return spread() > BURSTY;
  }

  private double spread() {
    return cycles.stream().mapToDouble(Cycle::spread).average().orElse(0);
  }
}
