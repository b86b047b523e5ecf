package dev.ganglion.signal;

import dev.ganglion.InputException;

/**
 * How long a state lasts: {@code minimum} samples, and then a constant chance of ending at each
 * step, chosen to give the {@code mean}.
 */
public record Dwell(int minimum, double mean) {
  /** The law of the paper's autoregressive signals. */
  public static final Dwell PAPER = new Dwell(50, 100);

  /** The law of the paper's spliced vowels, at 8 kHz. */
  public static final Dwell VOWELS = new Dwell(800, 1500);

  /** Checks that the law is possible. */
  public Dwell {
    if (minimum < 1) {
      throw new InputException("the minimum dwell must be at least 1 sample, not " + minimum);
    }
    if (!(mean >= minimum) || Double.isInfinite(mean)) {
      throw new InputException(
          "the mean dwell (%s) must be finite and at least the minimum (%s)"
              .formatted(mean, minimum));
    }
  }

  /** The chance that a state which has lasted its minimum ends before the next sample. */
  public double hazard() {
    return 1 / (mean - minimum + 1);
  }
}
