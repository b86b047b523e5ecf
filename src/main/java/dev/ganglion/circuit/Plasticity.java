package dev.ganglion.circuit;

import dev.ganglion.expression.Expression;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A local learning rule, with its settings written out. A step moves the traces, runs {@code onPre}
 * and {@code onPost} where there are spikes, and then adds {@code change} to the weight.
 *
 * @param rule the rule's name, or "formula"
 * @param presynaptic what the names {@code pre} and {@code pre.x} read, after the synapse's delay
 * @param postsynaptic what the names {@code post} and {@code post.x} read
 * @param modulators what the modulators' names read: one value, or one a receiving neuron
 * @param traces each synapse's own variables, which start at 0
 * @param onPre what the arrival of a spike does, in order
 * @param onPost what a spike of the receiver does, in order
 * @param change what every step adds to the weight {@code w}
 * @param min the lower bound of the weight
 * @param max the upper bound of the weight
 */
public record Plasticity(
    String rule,
    Map<String, Port> presynaptic,
    Map<String, Port> postsynaptic,
    Map<String, Port> modulators,
    List<Trace> traces,
    List<Assignment> onPre,
    List<Assignment> onPost,
    Optional<Expression> change,
    Optional<Expression> min,
    Optional<Expression> max) {
  /** The name under which a rule reads and sets its weight. */
  public static final String WEIGHT = "w";

  /** A variable of each synapse. */
  public sealed interface Trace {
    /** Its name in formulas. */
    String name();
  }

  /** A trace that decays exponentially, with a time constant in the units of {@code dt}. */
  public record Decaying(String name, double tau) implements Trace {}

  /** A trace that a formula sets at every step. */
  public record Updated(String name, Expression update) implements Trace {}
}
