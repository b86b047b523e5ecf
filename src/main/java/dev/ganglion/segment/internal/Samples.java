package dev.ganglion.segment.internal;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/** The samples of all trials, end to end in memory, so that they can be played again. */
final class Samples {
  final double[] values;
  final int width;
  final int[] starts;

  /**
   * Keeps the arrays.
   *
   * @param values one sample after another
   * @param starts the first sample of each trial, and then the number of samples
   */
  Samples(double[] values, int width, int[] starts) {
    this.values = values;
    this.width = width;
    this.starts = starts;
  }

  /** The number of samples in all trials. */
  int length() {
    return starts[starts.length - 1];
  }

  /** One channel of one sample. */
  double get(int sample, int channel) {
    return values[sample * width + channel];
  }

  int trials() {
    return starts.length - 1;
  }

  /**
   * Plays each trial to a circuit that answers late. The trial is mirrored at both ends, so that no
   * window reaches into another one.
   *
   * @param answered takes the number of the sample that the last step was the answer to
   */
  void play(int latency, Consumer<double[]> step, IntConsumer answered) {
    double[] sample = new double[width];
    int lead = 2 * latency + 16;
    for (int trial = 0; trial < trials(); trial++) {
      int length = starts[trial + 1] - starts[trial];
      for (int t = -lead; t < length + latency; t++) {
        int mirrored =
            Math.abs(t) < length ? Math.abs(t) : Math.max(0, 2 * length - 2 - Math.abs(t));
        System.arraycopy(values, (starts[trial] + mirrored) * width, sample, 0, width);
        step.accept(sample);
        if (t >= latency) {
          answered.accept(starts[trial] + t - latency);
        }
      }
    }
  }

  /** Tells whether a sample is the one before it again. */
  boolean repeats(int sample) {
    int at = sample * width;
    return sample > 0 && Arrays.equals(values, at - width, at, values, at, at + width);
  }

  /** Tells whether a sample ends a run of equal ones that is long enough to be silence. */
  boolean isSilent(int sample) {
    int run = 0;
    while (run < PredictorModel.SILENT_AFTER && repeats(sample - run)) {
      run++;
    }
    return run == PredictorModel.SILENT_AFTER;
  }
}
