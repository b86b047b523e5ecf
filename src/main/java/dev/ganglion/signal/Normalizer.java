package dev.ganglion.signal;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Normalization;
import java.util.Arrays;
import java.util.List;

/** Brings each channel to zero mean and unit variance. A channel that never varies reads zero. */
public final class Normalizer {
  // A long flat stretch would shrink the variance until the next sound came in enormous.
  private static final int REPEATS_COUNTED_RUNNING = 32;
  private static final int REPEATS_COUNTED_WHOLE = 10_000;

  // Checkpoints hold a mode as its place in this list, and the fields in this order.
  private static final List<Normalization> MODES =
      List.of(Normalization.NONE, Normalization.WHOLE, Normalization.RUNNING);
  private static final int MODE = 0;
  private static final int COUNT = 1;
  private static final int MEAN = 2;
  private static final int SQUARES = 3;
  private static final int DEVIATION = 4;
  private static final int LAST = 5;
  private static final int REPEATS = 6;
  private static final int FIELDS = 7;

  private final Normalization[] modes;
  private final double[] state;
  private final double[] before;

  /** Starts with one mode a channel. A {@code WHOLE} channel must then be shown every sample. */
  public Normalizer(List<Normalization> modes) {
    this.modes = modes.toArray(Normalization[]::new);
    state = new double[FIELDS * modes.size()];
    before = new double[2 * modes.size()];
    for (int channel = 0; channel < modes.size(); channel++) {
      state[FIELDS * channel + MODE] = MODES.indexOf(modes.get(channel));
    }
  }

  /** Continues from what {@link #state} returned. */
  public static Normalizer restore(double[] state, int width) {
    if (state.length != FIELDS * width || !Arrays.stream(state).allMatch(Double::isFinite)) {
      throw new InputException("the saved normalisation does not fit " + width + " channels");
    }
    Normalization[] modes = new Normalization[width];
    Arrays.setAll(modes, c -> MODES.get(Math.floorMod((int) state[FIELDS * c], MODES.size())));
    Normalizer normalizer = new Normalizer(List.of(modes));
    System.arraycopy(state, 0, normalizer.state, 0, state.length);
    return normalizer;
  }

  /** Returns all that a checkpoint must keep. */
  public double[] state() {
    return state.clone();
  }

  /** Returns the mode of each channel. */
  public List<Normalization> modes() {
    return List.of(modes);
  }

  /** Counts a sample towards the mean and variance of the {@code WHOLE} channels. */
  public void measure(double[] sample) {
    for (int channel = 0; channel < modes.length; channel++) {
      if (modes[channel] == Normalization.WHOLE) {
        count(FIELDS * channel, sample[channel], REPEATS_COUNTED_WHOLE);
      }
    }
  }

  /** Scales the next sample in place. A running scale counts the sample itself. */
  public void apply(double[] sample) {
    for (int channel = 0; channel < modes.length; channel++) {
      if (modes[channel] == Normalization.NONE) {
        continue;
      }
      int at = FIELDS * channel;
      double value = sample[channel];
      before[2 * channel] = state[at + MEAN];
      before[2 * channel + 1] = state[at + DEVIATION];
      if (modes[channel] == Normalization.RUNNING) {
        count(at, value, REPEATS_COUNTED_RUNNING);
      }
      double deviation = state[at + DEVIATION];
      double offset = value - state[at + MEAN];
      boolean underflows = deviation == 0 && offset != 0 && offset * offset == 0;
      if (underflows && modes[channel] == Normalization.WHOLE) {
        throw new InputException("the signal's value " + value + " is too small to normalise");
      }
      sample[channel] = offset / (deviation > 0 ? deviation : 1);
    }
  }

  /**
   * Returns a scaled value in the signal's own units. The scale is the one that stood before the
   * last sample, so that a forecast of that sample learns nothing from it.
   */
  public double invert(int channel, double scaled) {
    return modes[channel] == Normalization.NONE
        ? scaled
        : before[2 * channel] + scaled * before[2 * channel + 1];
  }

  private void count(int at, double value, int mostRepeats) {
    state[at + REPEATS] = value == state[at + LAST] ? state[at + REPEATS] + 1 : 0;
    state[at + LAST] = value;
    if (state[at + REPEATS] > mostRepeats) {
      return;
    }
    // Welford's update, which loses no digits to a large offset.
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
