package dev.ganglion.engine;

/**
 * A run that cannot go on, because a value is no longer finite or a settle block did not settle.
 * The message gives the step, the neuron or synapse, and a remedy if one is known. The simulation
 * takes no more steps, but its probes still show what went wrong.
 *
 * <pre>{@code
 * try {
 *   simulation.step(sample);
 * } catch (SimulationException e) {
 *   System.err.println(e.getMessage()); // step 41: w[0][2] became infinite. ...
 * }
 * }</pre>
 */
public final class SimulationException extends RuntimeException {
  private static final long serialVersionUID = 1;

  SimulationException(long step, String cause) {
    super("step " + step + ": " + cause);
  }
}
