package dev.ganglion.circuit;

import dev.ganglion.expression.Expression;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A group of synapses from one population to another. In its formulas {@code i} is the receiving
 * neuron and {@code j} the sending one.
 *
 * @param name its name in the file
 * @param place the file, line and path at which it is written
 * @param from what the senders send
 * @param to the dendrite or state variable that receives it
 * @param effect what happens there
 * @param connectivity which pairs have a synapse
 * @param weight the initial weights
 * @param delay the delays
 * @param plasticity how the weights learn, if they do
 */
public record Synapses(
    String name,
    String place,
    Port from,
    Port to,
    Effect effect,
    Connectivity connectivity,
    Values weight,
    Delay delay,
    Optional<Plasticity> plasticity) {
  /** What a weighted input does on arrival. */
  public enum Effect {
    /** A dendrite sums it. */
    SUM,
    /** A dendrite keeps the largest. */
    MAX,
    /** A spike adds its weight to a state variable, after all populations have updated. */
    JUMP
  }

  /** A number for each synapse. */
  public sealed interface Values {}

  /**
   * Numbers from a list, one for each listed pair.
   *
   * @since 0.2
   */
  public record ByPair(Map<Connectivity.Pair, Double> values) implements Values {}

  /** Numbers from a formula of {@code i} and {@code j}. */
  public record Formula(Expression expression) implements Values {}

  /** Numbers from a matrix, one row a receiving neuron. */
  public record Matrix(List<List<Double>> rows) implements Values {}

  /** Delays in steps, with bounds that hold for every seed. */
  public record Delay(Values steps, int shortest, int longest) {}

  /** Whether the receivers need the senders' values of the same step. */
  public boolean isImmediate() {
    return effect != Effect.JUMP && delay.shortest() == 0;
  }
}
