package dev.ganglion.engine;

/** A run that cannot go on. The message gives the step, the neuron or synapse, and a remedy. */
public final class SimulationException extends RuntimeException {
  private static final long serialVersionUID = 1;

  SimulationException(long step, String cause) {
    super("step " + step + ": " + cause);
  }
}
