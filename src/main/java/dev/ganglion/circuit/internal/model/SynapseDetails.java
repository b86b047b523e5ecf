package dev.ganglion.circuit.internal.model;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.expression.Expression;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What {@code Synapses} and their {@code Plasticity} leave out. The formulas here read parameters,
 * {@code i}, {@code j}, {@code t}, {@code w}, the variables and the two neurons.
 *
 * @param targets where the synapses act; the released record has the first
 * @param variables each synapse's constants and state
 * @param byEvent whether the state is brought up to date only at spikes, over {@link #ELAPSED}
 * @param onPre what an arriving spike sets, in order, before the synapse acts
 * @param onPost what a spike of the receiver sets, in order
 * @param presynaptic what the names {@code pre} and {@code pre.x} read, after the delay
 * @param postsynaptic what the names {@code post} and {@code post.x} read
 */
public record SynapseDetails(
    List<Target> targets,
    List<Variable> variables,
    Dynamics dynamics,
    boolean byEvent,
    List<Assignment> onPre,
    List<Assignment> onPost,
    Map<String, Port> presynaptic,
    Map<String, Port> postsynaptic,
    Rule rule) {
  /** The name of the time since a synapse's last spike. */
  public static final String ELAPSED = "#elapsed";

  /** A dendrite or state variable, and what a synapse brings it if not just its weighted input. */
  public record Target(Port port, Synapses.Effect effect, Optional<Expression> formula) {
    public boolean isJump() {
      return effect == Synapses.Effect.JUMP;
    }
  }

  /** A number that each synapse has. */
  public record Variable(String name, Synapses.Values initial, boolean constant) {}

  /**
   * More of a learning rule.
   *
   * @param sums formulas that are summed over the receiver's synapses in this group
   * @param periodic what is set, in order, at the start of the steps that are multiples of every
   * @param learnsFirst whether a spike changes the weight before it delivers it
   */
  public record Rule(
      List<Assignment> sums, List<Assignment> periodic, int every, boolean learnsFirst) {
    public static final Rule PLAIN = new Rule(List.of(), List.of(), 1, false);
  }

  /** The formulas of the synapses' own state. */
  public Stream<Expression> stateFormulas() {
    return Stream.of(dynamics.equations(), dynamics.updates(), onPre, onPost)
        .flatMap(List::stream)
        .map(Assignment::formula);
  }

  /** The variables of one side that a formula reads. */
  public static Stream<Port> portsIn(Expression formula, Map<String, Port> side) {
    return formula.names().stream().filter(side::containsKey).map(side::get);
  }
}
