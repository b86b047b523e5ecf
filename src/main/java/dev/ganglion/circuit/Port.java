package dev.ganglion.circuit;

/** One value of every neuron in a population: its output, a state variable or a dendrite. */
public record Port(String population, String variable) {
  /** The variable that holds a population's output; for a spiking one, 1 at a spike and else 0. */
  public static final String OUTPUT = "output";

  /** Whether this is the population's output. */
  public boolean isOutput() {
    return variable.equals(OUTPUT);
  }

  /** As a circuit file writes it: {@code z} or {@code z.v}. */
  @Override
  public String toString() {
    return isOutput() ? population : population + "." + variable;
  }
}
