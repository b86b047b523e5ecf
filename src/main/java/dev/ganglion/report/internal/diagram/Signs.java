package dev.ganglion.report.internal.diagram;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Connectivity.Pattern;
import dev.ganglion.circuit.Plasticity;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.expression.Arithmetic;
import dev.ganglion.expression.Expression;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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

  /** The influence of a group within its bounds, or else at its initial weights. */
  public static Influence of(Circuit circuit, Synapses group) {
    Signs signs = new Signs(circuit, group);
    int sign = signs.ofWeights() * signs.ofResponse();
    return sign == 0 ? Influence.MIXED : sign > 0 ? Influence.EXCITATORY : Influence.INHIBITORY;
  }

  private int ofWeights() {
    Plasticity rule = group.plasticity().orElse(null);
    if (rule != null && bound(rule.max()) <= 0) {
      return -1;
    }
    if (rule != null && bound(rule.min()) >= 0) {
      return 1;
    }
    double[] weights = someWeights().toArray();
    boolean positive = DoubleStream.of(weights).anyMatch(weight -> weight > 0);
    boolean negative = DoubleStream.of(weights).anyMatch(weight -> weight < 0);
    if (!positive && !negative && rule != null && !rule.rule().equals("anti-hebbian")) {
      return 0; // From 0, learning may go either way. Anti-Hebbian weights are meant to be
      // positive.
    }
    return negative ? (positive ? 0 : -1) : 1;
  }

  /** NaN if there is none. */
  private double bound(Optional<Expression> formula) {
    return formula.map(each -> value(each, Map.of(), new long[1])).orElse(Double.NaN);
  }

  private DoubleStream someWeights() {
    if (group.weight() instanceof Synapses.Matrix matrix) {
      return matrix.rows().stream().flatMap(List::stream).mapToDouble(Double::doubleValue);
    }
    Expression weight = ((Synapses.Formula) group.weight()).expression().fold(circuit.parameters());
    int senders = circuit.population(group.from().population()).size();
    long[] random = {0};
    DoubleStream.Builder weights = DoubleStream.builder();
    for (int trial = 0; trial < TRIALS; trial++) {
      double i = Math.floor(Arithmetic.uniform(random, 0) * receiver.size());
      double j = Math.floor(Arithmetic.uniform(random, 0) * senders);
      // Formulas often single out the diagonal, which chance would miss.
      for (double sender : new double[] {j, i % senders}) {
        if (mayConnect(i, sender)) {
          weights.add(value(weight, Map.of("i", i, "j", sender), random));
        }
      }
    }
    return weights.build();
  }

  private boolean mayConnect(double i, double j) {
    return group.connectivity() != (i == j ? Pattern.OTHERS : Pattern.ONE_TO_ONE);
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
    return IntStream.range(0, TRIALS)
        .mapToDouble(trial -> response(trial, withZeros, 0.25) - response(trial, withZeros, 0))
        .filter(change -> Math.abs(change) > 0)
        .toArray();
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
