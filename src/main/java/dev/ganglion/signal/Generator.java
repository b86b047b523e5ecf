package dev.ganglion.signal;

/** An endless signal whose true state is known. */
public interface Generator {
  /** The number of values in a sample. */
  int channels();

  /** Writes the next sample into the array and returns its true state. */
  int next(double[] sample);
}
