package dev.ganglion.closedform;

/** Removes one channel's running mean, and divides by its running mean absolute deviation. */
final class ChannelScaler {
  /** The number of samples without a move that count as silence. */
  private static final int PATIENCE = 16;

  /** The least change, in units of a settled scale, that counts as a move. */
  private static final double LEAST_MOVE = 0.01;

  private static final double LARGEST = 12;
  private static final double SHOCK = 0.03;

  private final double span;
  private final double memory;
  private double mean;
  private double scale;
  private double deviation;
  private double pace;
  private double shock;
  private double age;
  private double lastMoved;
  private long unmoved = PATIENCE;

  ChannelScaler(double span, double memory) {
    this.span = span;
    this.memory = memory;
  }

  /** Takes a sample, and returns it in units of the earlier ones. */
  double standardise(double sample) {
    boolean wasAwake = pace > 0;
    boolean wasClipped = Math.abs(deviation) == LARGEST;
    double change = Math.abs(sample - lastMoved);
    if (change > (age > span ? LEAST_MOVE * scale : 0)) {
      lastMoved = sample;
      unmoved = 0;
    } else {
      unmoved++;
    }
    if (scale > 0) {
      deviation = Math.max(-LARGEST, Math.min(LARGEST, (sample - mean) / scale));
      mean += pace * scale * deviation;
      // A faint signal is silence at first, but wakes the channel if it lasts.
      double fading = change > 0 ? 1 / memory : 0;
      scale *= 1 + (wasAwake ? pace * (Math.abs(deviation) - 1) : -fading);
    } else {
      // The step out of silence measures the offset; only the next change measures the scale.
      deviation = 0;
      mean = sample;
      scale = wasAwake ? change : 0;
    }
    pace = unmoved > PATIENCE ? 0 : Math.max(3 / (20 + age), 1 / span);
    age = age * (1 - shock) + (wasAwake ? 1 : 0);
    shock = wasAwake && wasClipped && Math.abs(deviation) == LARGEST ? SHOCK : 0;
    return deviation;
  }

  /** The rate of running averages: high at first and after a shock, and 0 in silence. */
  double pace() {
    return pace;
  }

  /** The fraction of the past to forget, since the signal has left its known range. */
  double shock() {
    return shock;
  }
}
