package dev.ganglion.segment.internal;

import dev.ganglion.engine.Checkpoint;
import java.util.function.UnaryOperator;

/** A circuit that has learned some states, and now gives evidence for each of them. */
interface StateModel {
  int states();

  /** How many samples late the evidence comes. */
  int latency();

  /** How much evidence a switch must gain. */
  double penalty();

  StateModel withPenalty(double other);

  /** The number of samples over which evidence must be summed to mean much. */
  int stretch();

  /**
   * Starts the circuit. The function takes a scaled sample and returns the evidence for each state,
   * in the same array each time.
   */
  UnaryOperator<double[]> start();

  /** The circuit, with all else that the model needs attached. */
  Checkpoint checkpoint();
}
