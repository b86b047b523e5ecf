package dev.ganglion.report.internal.diagram;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.expression.Arithmetic;
import dev.ganglion.expression.Expression;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Works out whether synapses excite or inhibit. A file does not say: a positive weight onto a
 * dendrite that the drive subtracts is inhibitory. So one neuron's formulas are tried, at positive
 * activities, with and without some more input.
 */
public final class Signs {
  private static final int TRIALS = 48;

  /** Enough for an input to pass through a synaptic current to the potential. */
  private static final int STEPS = 3;

  private final Circuit circuit;
  private final Synapses group;
  private final Population receiver;

  private Signs(Circuit circuit, Synapses group) {
    this.circuit = circuit;
    this.group = group;
    receiver = circuit.population(group.to().population());
  }

  /** The influence of a group at its initial weights. */
  public static Influence of(Circuit circuit, Synapses group) {
    Signs signs = new Signs(circuit, group);
    int sign = signs.ofWeights() * signs.ofResponse();
    return sign == 0 ? Influence.MIXED : sign > 0 ? Influence.EXCITATORY : Influence.INHIBITORY;
  }

  private int ofWeights() {
    double[] weights = someWeights().toArray();
    boolean positive = DoubleStream.of(weights).anyMatch(weight -> weight > 0);
    boolean negative = DoubleStream.of(weights).anyMatch(weight -> weight < 0);
    return negative ? (positive ? 0 : -1) : 1;
  }

  private DoubleStream someWeights() {
    if (group.weight() instanceof Synapses.Matrix matrix) {
      return matrix.rows().stream().flatMap(List::stream).mapToDouble(Double::doubleValue);
    }
    Expression weight = ((Synapses.Formula) group.weight()).expression().fold(circuit.parameters());
    int senders = circuit.population(group.from().population()).size();
    long[] random = {0};
    ToDoubleFunction<String> anyNeuron =
        index ->
            Math.floor(
                Arithmetic.uniform(random, 0) * (index.equals("i") ? receiver.size() : senders));
    return trials(trial -> weight.evaluate(anyNeuron, random));
  }

  private int ofResponse() {
    double[] changes = changes(false);
    if (changes.length == 0) {
      changes = changes(true); // A logical drive only tells zero from the rest.
    }
    double lean = DoubleStream.of(changes).map(Math::signum).average().orElse(0);
    return Math.abs(lean) > 0.8 ? (int) Math.signum(lean) : 0;
  }

  private double[] changes(boolean withZeros) {
    return trials(trial -> response(trial, withZeros, 0.25) - response(trial, withZeros, 0))
        .filter(change -> Math.abs(change) > 0)
        .toArray();
  }

  private static DoubleStream trials(IntToDoubleFunction trial) {
    return IntStream.range(0, TRIALS).mapToDouble(trial);
  }

  private double response(int trial, boolean withZeros, double extra) {
    long[] random = {trial};
    Map<String, Double> values = new HashMap<>(Map.of("i", (double) (trial % receiver.size())));
    values.put("t", 1000.0);
    for (String variable : receiver.variables()) {
      boolean zero = withZeros && Arithmetic.uniform(random, 0) < 0.5;
      values.put(variable, zero ? 0 : Arithmetic.uniform(random, 0, 0.05, 0.7));
    }
    for (Assignment start : receiver.state()) {
      double initial = value(start.formula(), values, random);
      values.put(start.variable(), initial + Arithmetic.uniform(random, 0, 0, 0.1));
    }
    values.merge(group.to().variable(), extra, Double::sum);
    for (int step = 0; step < STEPS; step++) {
      receiver.draws().forEach(d -> values.put(d.variable(), value(d.formula(), values, random)));
      Map<String, Double> old = Map.copyOf(values);
      receiver.updates().forEach(u -> values.put(u.variable(), value(u.formula(), old, random)));
    }
    return receiver.output() instanceof Population.Spikes spikes
        ? margin(spikes.threshold(), values, random)
        : value(((Population.Rate) receiver.output()).activation(), values, random);
  }

  /** How far a condition is on its way to being true. */
  private double margin(Expression condition, Map<String, Double> values, long[] random) {
    if (!(condition instanceof Expression.Call call) || call.operands().size() != 2) {
      return value(condition, values, random);
    }
    double left = margin(call.operands().get(0), values, random);
    double right = margin(call.operands().get(1), values, random);
    return switch (call.operator()) {
      case GREATER, AT_LEAST -> left - right;
      case LESS, AT_MOST -> right - left;
      case AND, OR -> left + right;
      default -> call.operator().apply(left, right, 0, random, 0);
    };
  }

  private double value(Expression formula, Map<String, Double> values, long[] random) {
    return formula.evaluate(
        name -> values.getOrDefault(name, circuit.parameters().getOrDefault(name, Double.NaN)),
        random);
  }
}
