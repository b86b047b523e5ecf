package dev.ganglion.closedform;

/** Removes one channel's running mean, and divides by its running mean absolute deviation. */
final class Adaptation {
  /** The number of repeats of one value that count as silence. */
  private static final int PATIENCE = 16;

  private static final double LARGEST = 12;

  private final double slowestPace;
  private double mean;
  private double scale;
  private double pace;
  private double last;
  private long age;
  private long repeats = PATIENCE;

  Adaptation(double span) {
    slowestPace = 1 / span;
  }

  /** Takes a sample, and returns it in units of the earlier ones. */
  double standardise(double sample) {
    boolean wasAwake = pace > 0;
    double deviation = 0;
    if (scale > 0) {
      deviation = Math.max(-LARGEST, Math.min(LARGEST, (sample - mean) / scale));
      mean += pace * scale * deviation;
      scale *= 1 + pace * (Math.abs(deviation) - 1);
    } else {
      // The step out of silence measures the offset; only the next change measures the scale.
      mean = sample;
      scale = wasAwake ? Math.abs(sample - last) : 0;
    }
    repeats = sample == last ? repeats + 1 : 0;
    pace = repeats > PATIENCE ? 0 : Math.max(3.0 / (double) (20 + age), slowestPace);
    age += wasAwake ? 1 : 0;
    last = sample;
    return deviation;
  }

  /** The rate of running averages: high at first, and 0 in silence. */
  double pace() {
    return pace;
  }
}
