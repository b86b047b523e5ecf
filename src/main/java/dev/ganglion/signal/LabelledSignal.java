package dev.ganglion.signal;

/** A signal held in memory, with the true state of each sample. Immutable. */
public final class LabelledSignal {
  private final int channels;
  private final double[] values;
  private final int[] states;

  /** Takes ownership of the arrays; the values lie sample after sample. */
  LabelledSignal(int channels, double[] values, int[] states) {
    this.channels = channels;
    this.values = values;
    this.states = states;
  }

  /** Keeps the next samples of a generator. */
  public static LabelledSignal take(Generator generator, int length) {
    int channels = generator.channels();
    double[] values = new double[Math.multiplyExact(length, channels)];
    int[] states = new int[length];
    double[] sample = new double[channels];
    for (int t = 0; t < length; t++) {
      states[t] = generator.next(sample);
      for (int c = 0; c < channels; c++) {
        values[t * channels + c] = sample[c];
      }
    }
    return new LabelledSignal(channels, values, states);
  }

  /** The number of samples. */
  public int length() {
    return states.length;
  }

  /** The number of values in a sample. */
  public int channels() {
    return channels;
  }

  /** One channel of one sample. */
  public double value(int t, int channel) {
    return values[t * channels + channel];
  }

  /** Copies a sample into the array. */
  public void read(int t, double[] sample) {
    for (int c = 0; c < channels; c++) {
      sample[c] = values[t * channels + c];
    }
  }

  /** The true state of a sample. */
  public int state(int t) {
    return states[t];
  }
}
