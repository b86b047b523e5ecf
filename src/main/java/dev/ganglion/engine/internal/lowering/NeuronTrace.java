package dev.ganglion.engine.internal.lowering;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Plasticity;
import dev.ganglion.engine.internal.program.Code;
import dev.ganglion.engine.internal.program.Real;
import dev.ganglion.engine.internal.program.Region;
import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Operator;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * A trace that only one neuron's spikes move, as in STDP. It is the same at all of that neuron's
 * synapses, so it is kept once. Probes and checkpoints still show it for each synapse.
 *
 * @param bySender whether it follows the sender's spikes, and not the receiver's
 * @param decay the exponent of its decay in one step
 */
public record NeuronTrace(Region values, boolean bySender, double decay) {
  /** Adding and subtracting this ends a decay at 0, before the slow subnormal numbers. */
  private static final Real FLUSH = new Real.Constant(1e-280);

  /** The side that a trace belongs to, if it belongs to one: true for the sender. */
  static Optional<Boolean> side(Plasticity.Trace trace, Pathway pathway, Set<String> parameters) {
    Plasticity rule = pathway.group.plasticity().orElseThrow();
    Predicate<Assignment> sets = assignment -> assignment.variable().equals(trace.name());
    boolean bySender = rule.onPre().stream().anyMatch(sets);
    if (!(trace instanceof Plasticity.Decaying)
        || bySender == rule.onPost().stream().anyMatch(sets)
        || rule.traces().stream().anyMatch(Plasticity.Updated.class::isInstance)
        || pathway.details.rule().periodic().stream().anyMatch(sets)
        || (bySender && pathway.group.delay().shortest() < pathway.group.delay().longest())) {
      return Optional.empty();
    }
    Expression update =
        (bySender ? rule.onPre() : rule.onPost())
            .stream().filter(sets).findFirst().orElseThrow().formula();
    boolean own =
        !update.isRandom()
            && update.names().stream()
                .allMatch(name -> name.equals(trace.name()) || parameters.contains(name));
    return own ? Optional.of(bySender) : Optional.empty();
  }

  /** For each synapse, the neuron whose trace it has. */
  public int[] neurons(Wiring wiring) {
    return bySender ? wiring.senders : wiring.receivers;
  }

  Real.Cell at(SynapseTable.Synapse synapse) {
    return values.at(bySender ? synapse.sender() : synapse.receiver());
  }

  void decay(Code code) {
    Real factor = Real.apply(Operator.EXP, new Real.Constant(decay));
    code.each(
        values.length(),
        i -> code.store(values.at(i), values.at(i).times(factor).plus(FLUSH).minus(FLUSH)));
  }
}
