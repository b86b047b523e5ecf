package dev.ganglion.signal;

import dev.ganglion.InputException;
import java.util.Arrays;

/** Brings each channel to zero mean and unit variance. A channel that never varies reads zero. */
public final class Normalizer {
  // A long silence would shrink the running variance until the next sound came in enormous.
  private static final int MOST_REPEATS_COUNTED = 32;

  private static final int NONE = 0;
  private static final int WHOLE = 1;
  private static final int RUNNING = 2;

  // The state is the mode, then these for each channel.
  private static final int COUNT = 0;
  private static final int MEAN = 1;
  private static final int SQUARES = 2;
  private static final int DEVIATION = 3;
  private static final int LAST = 4;
  private static final int REPEATS = 5;
  private static final int FIELDS = 6;

  private final double[] state;
  private final int mode;
  private final int width;

  private Normalizer(int mode, int width) {
    this.mode = mode;
    this.width = width;
    state = new double[1 + FIELDS * width];
    state[0] = mode;
  }

  /** Leaves samples as they are. */
  public static Normalizer none(int width) {
    return new Normalizer(NONE, width);
  }

  /** Scales each sample by the mean and variance of the samples up to and including it. */
  public static Normalizer running(int width) {
    return new Normalizer(RUNNING, width);
  }

  /** Reads a signal to its end, and scales by its mean and variance from then on. */
  public static Normalizer whole(SignalSource signal) {
    Normalizer normalizer = new Normalizer(WHOLE, signal.width());
    double[] sample = new double[signal.width()];
    while (signal.next(sample)) {
      for (int channel = 0; channel < sample.length; channel++) {
        normalizer.count(1 + FIELDS * channel, sample[channel]);
      }
    }
    return normalizer;
  }

  /** Continues from what {@link #state} returned. */
  public static Normalizer restore(double[] state, int width) {
    if (state.length != 1 + FIELDS * width
        || !(state[0] == NONE || state[0] == WHOLE || state[0] == RUNNING)
        || !Arrays.stream(state).allMatch(Double::isFinite)) {
      throw new InputException("the saved normalisation does not fit " + width + " channels");
    }
    Normalizer normalizer = new Normalizer((int) state[0], width);
    System.arraycopy(state, 0, normalizer.state, 0, state.length);
    return normalizer;
  }

  /** Returns all that a checkpoint must keep. */
  public double[] state() {
    return state.clone();
  }

  /** Returns "none", "whole" or "running". */
  public String mode() {
    return mode == NONE ? "none" : mode == WHOLE ? "whole" : "running";
  }

  /** Scales the next sample in place. */
  public void apply(double[] sample) {
    if (mode == NONE) {
      return;
    }
    for (int channel = 0; channel < width; channel++) {
      int at = 1 + FIELDS * channel;
      double value = sample[channel];
      if (mode == RUNNING) {
        state[at + REPEATS] = value == state[at + LAST] ? state[at + REPEATS] + 1 : 0;
        state[at + LAST] = value;
        if (state[at + REPEATS] <= MOST_REPEATS_COUNTED) {
          count(at, value);
        }
      }
      double deviation = state[at + DEVIATION];
      sample[channel] = (value - state[at + MEAN]) / (deviation > 0 ? deviation : 1);
    }
  }

  /** Returns a scaled value in the signal's own units, by the scaling as it stands. */
  public double invert(int channel, double scaled) {
    int at = 1 + FIELDS * channel;
    return mode == NONE ? scaled : state[at + MEAN] + scaled * state[at + DEVIATION];
  }

  // Welford's update, which loses no digits to a large offset.
  private void count(int at, double value) {
    double count = ++state[at + COUNT];
    double change = value - state[at + MEAN];
    state[at + MEAN] += change / count;
    state[at + SQUARES] += change * (value - state[at + MEAN]);
    state[at + DEVIATION] = Math.sqrt(state[at + SQUARES] / count);
    if (!Double.isFinite(state[at + DEVIATION])) {
      throw new InputException("the signal's value " + value + " is too large to normalise");
    }
  }
}
