package dev.ganglion.circuit;

/** How a circuit asks for its signal to be scaled. A simulation takes samples as they are given. */
public enum Normalization {
  /** Zero mean and unit variance over the whole signal. */
  WHOLE,
  /** The same, from the samples so far. */
  RUNNING,
  /** No scaling. */
  NONE
}
