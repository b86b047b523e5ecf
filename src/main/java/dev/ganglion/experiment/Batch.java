package dev.ganglion.experiment;

import dev.ganglion.InputException;

/**
 * How much to run for a reproduction, and on what.
 *
 * @param closedForm whether the closed forms stand in for the simulated circuits
 */
public record Batch(int signals, long samples, long seed, boolean closedForm, Workers workers) {
  private static final int MOST_SIGNALS = 100_000;
  private static final int FEWEST_SAMPLES = 100;

  /** Checks the sizes. */
  public Batch {
    if (signals < 1 || signals > MOST_SIGNALS) {
      throw new InputException("signals must be from 1 to " + MOST_SIGNALS + ", not " + signals);
    }
    if (samples < FEWEST_SAMPLES) {
      throw new InputException("samples must be at least " + FEWEST_SAMPLES + ", not " + samples);
    }
  }
}
