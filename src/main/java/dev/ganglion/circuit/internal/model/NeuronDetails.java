package dev.ganglion.circuit.internal.model;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.expression.Expression;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a {@code Population} leaves out.
 *
 * @param shape the rows and columns in which a picture shows its neurons; empty if it gives none
 * @param listed the variables whose values are listed, one for each neuron
 * @param stages what its method of integration does before the population's {@code updates}
 * @param refractoryWhile the condition that keeps a neuron refractory, if it is no time
 * @param resetAfterJumps whether a spike's reset waits until the step's spikes have arrived
 * @param background what each step adds to state variables, as arriving spikes do
 * @param every the population updates in the steps that are multiples of this
 */
public record NeuronDetails(
    List<Integer> shape,
    Map<String, List<Double>> listed,
    Stages stages,
    Optional<Expression> refractoryWhile,
    boolean resetAfterJumps,
    List<Assignment> background,
    int every) {
  /** The start of the name of a variable that holds a drawn or listed setting. */
  public static final String OWN = "own.";
}
