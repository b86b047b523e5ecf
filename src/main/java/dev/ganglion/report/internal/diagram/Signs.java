package dev.ganglion.report.internal.diagram;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Connectivity.Pattern;
import dev.ganglion.circuit.Plasticity;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.internal.model.Stages;
import dev.ganglion.circuit.internal.model.SynapseDetails;
import dev.ganglion.expression.Arithmetic;
import dev.ganglion.expression.Expression;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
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
    int weights = signs.ofWeights();
    int[] each =
        circuit.model().details(group).targets().stream()
            .mapToInt(target -> signs.ofAmount(target, weights) * signs.ofResponse(target.port()))
            .distinct()
            .toArray();
    int sign = each.length == 1 ? each[0] : 0;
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
    double[] weights = some(group.weight()).toArray();
    boolean positive = DoubleStream.of(weights).anyMatch(weight -> weight > 0);
    boolean negative = DoubleStream.of(weights).anyMatch(weight -> weight < 0);
    if (!positive && !negative && rule != null && !rule.rule().equals("anti-hebbian")) {
      // From 0, learning may go either way. Anti-Hebbian weights are meant to be positive.
      return 0;
    }
    return negative ? (positive ? 0 : -1) : 1;
  }

  /** NaN if there is none. */
  private double bound(Optional<Expression> formula) {
    return formula.map(each -> value(each, Map.of(), new long[1])).orElse(Double.NaN);
  }

  private DoubleStream some(Synapses.Values values) {
    if (values instanceof Synapses.ByPair listed) {
      return listed.values().values().stream().mapToDouble(Double::doubleValue);
    }
    if (values instanceof Synapses.Matrix matrix) {
      return matrix.rows().stream().flatMap(List::stream).mapToDouble(Double::doubleValue);
    }
    Expression weight = ((Synapses.Formula) values).expression().fold(circuit.parameters());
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

  /** The sign of what a synapse brings to a target, given that of its weight. */
  private int ofAmount(SynapseDetails.Target target, int weights) {
    Expression formula = target.formula().orElse(null);
    if (formula == null) {
      return weights;
    }
    SynapseDetails details = circuit.model().details(group);
    Set<Port> sent =
        SynapseDetails.portsIn(formula, details.presynaptic()).collect(Collectors.toSet());
    boolean compares =
        SynapseDetails.portsIn(formula, details.postsynaptic())
            .anyMatch(
                own -> sent.stream().anyMatch(other -> other.variable().equals(own.variable())));
    if (compares) {
      return 0; // As in a gap junction, it depends on which of the two neurons is ahead.
    }
    Map<String, double[]> starts = new HashMap<>();
    details
        .variables()
        .forEach(
            v ->
                starts.put(
                    v.name(), some(v.initial()).filter(Double::isFinite).limit(TRIALS).toArray()));
    return lean(trial -> {
          long[] random = {trial};
          Map<String, Double> values = someState(receiver, trial, false, random);
          Map<String, Double> post = Map.copyOf(values);
          Map<String, Double> pre =
              someState(circuit.population(group.from().population()), trial, false, random);
          details
              .postsynaptic()
              .forEach((name, port) -> values.put(name, post.get(port.variable())));
          details.presynaptic().forEach((name, port) -> values.put(name, pre.get(port.variable())));
          starts.forEach(
              (name, all) ->
                  values.put(
                      name,
                      all.length == 0 || all[trial % all.length] == 0
                          ? 0.3
                          : all[trial % all.length]));
          values.put("j", pre.get("i"));
          values.put(Plasticity.WEIGHT, 0.5 * (weights != 0 ? weights : trial % 2 * 2 - 1));
          return value(formula, values, random);
        })
        .orElse(0);
  }

  private int ofResponse(Port port) {
    // A logical drive only tells zero from the rest.
    return lean(trial -> change(port, trial, false))
        .or(() -> lean(trial -> change(port, trial, true)))
        .orElse(0);
  }

  /** The sign that nearly all trials agree on, or 0. It is empty if no trial has a sign. */
  private static Optional<Integer> lean(IntToDoubleFunction trial) {
    OptionalDouble mean =
        IntStream.range(0, TRIALS)
            .mapToDouble(trial)
            .filter(value -> Math.abs(value) > 0)
            .map(Math::signum)
            .average();
    return mean.stream()
        .mapToObj(share -> Math.abs(share) > 0.8 ? (int) Math.signum(share) : 0)
        .findAny();
  }

  private double change(Port port, int trial, boolean withZeros) {
    return response(port, trial, withZeros, 0.25) - response(port, trial, withZeros, 0);
  }

  /** One neuron near its initial state, with small positive inputs. */
  private Map<String, Double> someState(
      Population population, int trial, boolean withZeros, long[] random) {
    int neuron = trial % population.size();
    Map<String, Double> values = new HashMap<>(Map.of("i", (double) neuron, "t", 1000.0));
    for (String variable : population.variables()) {
      boolean zero = withZeros && Arithmetic.uniform(random, 0) < 0.5;
      values.put(variable, zero ? 0 : Arithmetic.uniform(random, 0, 0.05, 0.7));
    }
    circuit
        .model()
        .details(population)
        .listed()
        .forEach((name, all) -> values.put(name, all.get(neuron)));
    for (Assignment start : population.state()) {
      double initial = value(start.formula(), values, random);
      values.put(start.variable(), initial + Arithmetic.uniform(random, 0, 0, 0.1));
    }
    return values;
  }

  private double response(Port port, int trial, boolean withZeros, double extra) {
    long[] random = {trial};
    Map<String, Double> values = someState(receiver, trial, withZeros, random);
    values.merge(port.variable(), extra, Double::sum);
    for (int step = 0; step < STEPS; step++) {
      receiver.draws().forEach(d -> values.put(d.variable(), value(d.formula(), values, random)));
      for (Stages.Trial stage : circuit.model().details(receiver).stages().trials()) {
        assign(stage.slopes(), values, random);
        assign(stage.moves(), values, random);
      }
      assign(receiver.updates(), values, random);
    }
    return receiver.output() instanceof Population.Spikes spikes
        ? margin(spikes.threshold(), values, random)
        : value(((Population.Rate) receiver.output()).activation(), values, random);
  }

  private void assign(List<Assignment> together, Map<String, Double> values, long[] random) {
    Map<String, Double> old = Map.copyOf(values);
    together.forEach(each -> values.put(each.variable(), value(each.formula(), old, random)));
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
