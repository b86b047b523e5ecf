package dev.ganglion.circuit;

import dev.ganglion.expression.Expression;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Neurons of one type, with the type's settings written out in its formulas. The formulas read
 * parameters, {@link #variables()}, the neuron's index {@code i} and the step {@code t}.
 *
 * @param name its name in the file
 * @param type the name of its neuron type
 * @param size the number of neurons
 * @param feed what reaches it from outside the circuit
 * @param state the state variables with their initial values
 * @param dendrites the names under which it receives synapses
 * @param draws random values drawn once for each update; after it, if it does not read them
 * @param equations time derivatives as they were written; {@code updates} holds their solution
 * @param updates the new values of state variables, all computed from the old ones
 * @param residual how far a neuron is from settled, if its type says
 * @param output what it sends
 */
public record Population(
    String name,
    String type,
    int size,
    Feed feed,
    List<Assignment> state,
    List<String> dendrites,
    List<Assignment> draws,
    List<Assignment> equations,
    List<Assignment> updates,
    Optional<Expression> residual,
    Output output) {
  /** The name under which formulas read what a {@link Feed} brings. */
  public static final String SAMPLE = "sample";

  /** Copies the lists. */
  public Population {
    state = List.copyOf(state);
    dendrites = List.copyOf(dendrites);
    draws = List.copyOf(draws);
    equations = List.copyOf(equations);
    updates = List.copyOf(updates);
  }

  /** What reaches a population from outside the circuit. */
  public sealed interface Feed {}

  /** Nothing does. */
  public record Unfed() implements Feed {}

  /** Each neuron takes a column of the signal. */
  public record Signal(Normalization normalization) implements Feed {}

  /** Each neuron reads 1 at its listed steps and else 0. The list is sorted by step. */
  public record SpikeTrain(List<Spike> spikes) implements Feed {}

  /** One neuron's spike at one step. */
  public record Spike(long step, int neuron) {}

  /** What a population sends. */
  public sealed interface Output {}

  /** A graded output. */
  public record Rate(Expression activation) implements Output {}

  /**
   * Spikes.
   *
   * @param threshold the condition for a spike, tested after the update
   * @param reset what a spike then does, in order
   * @param refractory the number of steps from a spike to the earliest next one
   * @param held the variables that stand still in that time
   */
  public record Spikes(
      Expression threshold, List<Assignment> reset, Expression refractory, List<String> held)
      implements Output {}

  /** Whether it takes columns of the signal. */
  public boolean isInput() {
    return feed instanceof Signal;
  }

  /** Whether it sends spikes. */
  public boolean isSpiking() {
    return output instanceof Spikes;
  }

  /** Every name that a port of this population may have, in the order that a step sets them. */
  public List<String> variables() {
    List<String> names = new ArrayList<>(dendrites);
    if (!(feed instanceof Unfed)) {
      names.add(SAMPLE);
    }
    draws.forEach(draw -> names.add(draw.variable()));
    state.forEach(variable -> names.add(variable.variable()));
    names.add(Port.OUTPUT);
    return List.copyOf(names);
  }
}
