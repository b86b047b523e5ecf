package dev.ganglion.circuit.internal;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Normalization;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Population.Feed;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.internal.model.Dynamics;
import dev.ganglion.circuit.internal.model.NeuronDetails;
import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Expression.Constant;
import dev.ganglion.expression.Expression.Name;
import dev.ganglion.expression.Operator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads one population, writing its settings into the formulas of its neuron type. */
final class PopulationReader {
  private static final List<String> TYPE_KEYS =
      List.of(
          "constants",
          "formulas",
          "feed",
          "state",
          "update",
          "equations",
          "method",
          "noise",
          "residual",
          "output",
          "threshold",
          "reset",
          "refractory",
          "hold",
          "resetAfterJumps");

  /** Allows for rounding, so that 0.15 / 0.1 is a half and goes up. */
  private static final double JUST_OVER_ONE = 1 + 1e-12;

  /** A population, and what its record leaves out. */
  record Result(Population population, NeuronDetails details) {}

  private final Node node;
  private final int size;
  private final String typeName;
  private final Node type;
  private final Scope circuit;
  private final List<String> stateNames;
  private final List<Assignment> state = new ArrayList<>();
  private final List<Assignment> draws = new ArrayList<>();
  private final Map<String, Expression> settings = new LinkedHashMap<>();
  private final Map<String, List<Double>> listed = new LinkedHashMap<>();

  PopulationReader(Node node, Map<String, Node> types, Scope circuit) {
    this.node = node;
    this.circuit = circuit;
    type = type(node, types);
    typeName = node.get("neuron").text();
    size = size(node, circuit);
    stateNames = List.copyOf(type.members("state").keySet());
  }

  static Node type(Node population, Map<String, Node> types) {
    return types.getOrDefault(
        population.get("neuron").choice("neuron type", types.keySet()), population);
  }

  static int size(Node population, Scope circuit) {
    return population
        .find("size")
        .map(n -> circuit.count(n, 1, Limits.NEURONS, "neurons"))
        .orElse(1);
  }

  /** Checks what can be checked of a type without a population that uses it. */
  static void checkType(Node type) {
    type.allow(TYPE_KEYS);
    List<String> taken = new ArrayList<>(List.of("neuron", "size", "description", "method"));
    taken.addAll(List.of(Port.OUTPUT, Population.SAMPLE));
    for (String section : List.of("constants", "formulas", "state")) {
      type.members(section)
          .forEach(
              (name, member) -> {
                Scope.checkIdentifier(name, member);
                if (taken.contains(name)) {
                  throw member.error("the name \"" + name + "\" is already in use");
                }
                taken.add(name);
              });
    }
    type.needs("threshold", "reset", "refractory", "resetAfterJumps");
    type.needs("refractory", "hold");
    type.needs("equations", "method", "noise");
    if (type.has("threshold") && type.has("output")) {
      throw type.get("output").error("the output of a type with a threshold is its spikes");
    }
  }

  /**
   * Reads the population.
   *
   * @param ports every synapse's {@code to} that names it, by port
   * @param vectors the circuit's named lists, which its formulas may read for each neuron
   */
  Result read(
      String name,
      Map<String, Node> ports,
      Map<String, Node> methods,
      Map<String, double[]> vectors) {
    node.allow(keys());
    Feed feed = feed(size);
    Map<String, Node> dendrites = new LinkedHashMap<>(ports);
    dendrites.keySet().removeAll(stateNames);
    checkTimeStep();

    Scope fixed = circuit.plus(List.of("i")).plus(vectors(vectors, ports.keySet()));
    Scope running = runningScope(fixed, name, feed, dendrites);
    type.members("constants")
        .forEach((key, value) -> setting(key, value, readsState(key) ? running : fixed, state));
    Scope constants = running.plus(settings);
    type.members("formulas").forEach((key, value) -> setting(key, value, running, draws));
    Scope scope = running.plus(settings);
    Map<String, Expression> unhidden = new LinkedHashMap<>(settings);
    unhidden.keySet().removeAll(circuit.parameters().keySet());
    stateNames.forEach(
        variable -> initialize(variable, constants.plus(unhidden), new ArrayList<>()));

    Dynamics dynamics = new Integration(type, node, scope, stateNames).solve(methods, "euler");
    draws.addAll(dynamics.draws());
    Optional<Expression> refractory =
        type.find("refractory").map(constants.plus(unhidden)::formula);
    Optional<Expression> condition = refractory.filter(this::isCondition);
    Population population =
        new Population(
            name,
            typeName,
            size,
            feed,
            state,
            List.copyOf(dendrites.keySet()),
            draws,
            dynamics.equations(),
            dynamics.updates(),
            type.find("residual").map(scope::formula),
            output(
                scope,
                condition.isPresent()
                    ? new Constant(1)
                    : refractory.map(this::steps).orElse(new Constant(0))));
    Node options = options();
    return new Result(
        population,
        new NeuronDetails(
            shape(options),
            listed,
            dynamics.stages(),
            condition,
            options.flag("resetAfterJumps").or(() -> type.flag("resetAfterJumps")).orElse(false),
            scope.assignments(options, "background", stateNames),
            options
                .find("every")
                .map(n -> circuit.count(n, 1, Integer.MAX_VALUE, "steps"))
                .orElse(1)));
  }

  /** The population without its type's settings, which may have the name of any later option. */
  private Node options() {
    Node options = node;
    for (String setting : settings.keySet()) {
      options = options.without(setting);
    }
    return options;
  }

  private List<Integer> shape(Node options) {
    List<Integer> shape =
        options.items("shape").stream()
            .map(n -> circuit.count(n, 1, Limits.NEURONS, "neurons"))
            .toList();
    if (options.has("shape") && (shape.size() != 2 || (long) shape.get(0) * shape.get(1) != size)) {
      throw options
          .get("shape")
          .error("a shape is [rows, columns], and they must multiply to the size, " + size);
    }
    return shape;
  }

  /** Gives a variable to each named list that the formulas read. */
  private Map<String, Expression> vectors(Map<String, double[]> vectors, Set<String> ports) {
    Map<String, Expression> read = new LinkedHashMap<>();
    vectors.forEach(
        (name, values) -> {
          if (values.length == size
              && !ports.contains(name)
              && !stateNames.contains(name)
              && Stream.of(node, type).flatMap(Scope::words).anyMatch(name::equals)) {
            read.put(name, list("list." + name, Arrays.stream(values).boxed().toList()));
          }
        });
    return read;
  }

  private Expression list(String key, List<Double> values) {
    Name variable = new Name(NeuronDetails.OWN + key);
    listed.put(variable.text(), values);
    state.add(new Assignment(variable.text(), variable));
    return variable;
  }

  /** Adds an initial value after those that it reads. */
  private void initialize(String variable, Scope scope, List<String> waiting) {
    if (state.stream().anyMatch(known -> known.variable().equals(variable))) {
      return;
    }
    Node written = type.get("state").get(variable);
    if (waiting.contains(variable)) {
      throw written.error(
          "the initial value depends on itself: "
              + String.join(" -> ", waiting)
              + " -> "
              + variable);
    }
    waiting.add(variable);
    Expression formula =
        written.value() instanceof Node.Items
            ? list(variable, circuit.numbers(written, size, "neurons"))
            : scope.formula(written);
    for (String name : formula.names()) {
      if (draws.stream().anyMatch(draw -> draw.variable().equals(name))) {
        throw written.error(
            "an initial value cannot read a formula that is drawn anew in each step");
      }
      if (stateNames.contains(name)) {
        initialize(name, scope, waiting);
      }
    }
    waiting.remove(variable);
    state.add(new Assignment(variable, formula));
  }

  /** Whether a constant is just the refractory period, given as a formula of the neuron's state. */
  private boolean readsState(String constant) {
    return type.find("refractory")
            .filter(n -> n.value().equals(new Node.Text(constant)))
            .isPresent()
        && node.find(constant)
            .filter(n -> n.value() instanceof Node.Text)
            .map(Scope::parse)
            .filter(this::isCondition)
            .isPresent();
  }

  private boolean isCondition(Expression refractory) {
    return refractory instanceof Expression.Call call
        && call.operator().isLogical()
        && call.names().stream()
            .anyMatch(
                name ->
                    !name.equals("i")
                        && !name.startsWith(NeuronDetails.OWN)
                        && !circuit.parameters().containsKey(name));
  }

  private Expression steps(Expression refractory) {
    if (refractory.fold(circuit.parameters()) instanceof Constant fixed && !(fixed.value() >= 0)) {
      throw node.error("the refractory time must not be negative, but is " + fixed);
    }
    Expression steps = Expression.call(Operator.DIVIDE, refractory, new Name("dt"));
    return Expression.call(
        Operator.ROUND, Expression.call(Operator.MULTIPLY, steps, new Constant(JUST_OVER_ONE)));
  }

  private List<String> keys() {
    List<String> keys = new ArrayList<>(List.of("neuron", "size", "shape", "background"));
    keys.addAll(type.members("constants").keySet());
    keys.addAll(type.members("formulas").keySet());
    if (type.has("equations")) {
      keys.add("method");
    }
    if (type.has("threshold")) {
      keys.add("resetAfterJumps");
    } else if (!type.has("equations") && !type.has("feed")) {
      keys.add("every");
    }
    type.find("feed")
        .map(feed -> feed.choice("feed", List.of("signal", "spikes")))
        .ifPresent(f -> keys.addAll(f.equals("signal") ? List.of("normalize") : SpikeFiles.KEYS));
    return keys;
  }

  private Feed feed(int size) {
    if (!type.has("feed")) {
      return new Population.Unfed();
    }
    if (type.get("feed").text().equals("spikes")) {
      return SpikeFiles.train(node, size, circuit);
    }
    String word =
        node.find("normalize")
            .map(n -> n.choice("normalisation", List.of("whole", "running", "none")))
            .orElse("none");
    return new Population.Signal(Normalization.valueOf(word.toUpperCase(Locale.ROOT)));
  }

  private void checkTimeStep() {
    boolean timed =
        type.has("equations")
            || type.has("refractory")
            || type.find("threshold").map(n -> Scope.parse(n).names().contains("dt")).orElse(false);
    if (timed && !circuit.parameters().containsKey("dt")) {
      throw node.error("neurons of type \"" + typeName + "\" need a time step: add a parameter dt");
    }
  }

  private Scope runningScope(Scope fixed, String name, Feed feed, Map<String, Node> dendrites) {
    Scope scope = fixed.plus(List.of("t"));
    if (!(feed instanceof Population.Unfed)) {
      scope = scope.declare(Population.SAMPLE, node);
    }
    for (String variable : stateNames) {
      scope = scope.declare(variable, node);
    }
    for (Map.Entry<String, Node> dendrite : dendrites.entrySet()) {
      if (dendrite.getKey().equals(Port.OUTPUT)) {
        throw dendrite.getValue().error("an output takes no synapses; name a dendrite");
      }
      scope = scope.declare(dendrite.getKey(), dendrite.getValue());
    }
    return scope.refusing(
        unknown -> "\"" + unknown + "\" is no parameter, variable or dendrite of \"" + name + "\"");
  }

  /** A random setting gets a variable, so that every formula that uses it sees the same draw. */
  private void setting(String key, Node fallback, Scope scope, List<Assignment> drawn) {
    Optional<Node> given = node.setting(key, fallback, "a neuron of type \"" + typeName + "\"");
    Node written = given.orElse(fallback);
    Expression formula =
        written.value() instanceof Node.Items
            ? list(key, circuit.numbers(written, size, "neurons"))
            : (given.isPresent() ? scope : scope.plus(settings)).formula(written);
    if (formula.isRandom()) {
      drawn.add(new Assignment(NeuronDetails.OWN + key, formula));
      formula = new Name(NeuronDetails.OWN + key);
    }
    settings.put(key, formula);
  }

  private Population.Output output(Scope scope, Expression refractory) {
    if (!type.has("threshold")) {
      if (!type.has("output") && !stateNames.contains("v")) {
        throw type.error("a type needs an \"output\", a \"threshold\" or a state variable v");
      }
      return new Population.Rate(type.find("output").map(scope::formula).orElse(new Name("v")));
    }
    return new Population.Spikes(
        threshold(scope),
        List.copyOf(scope.assignments(type, "reset", stateNames)),
        refractory,
        type.items("hold").stream().map(n -> n.choice("variable", stateNames)).toList());
  }

  /** A bare level counts as true, so the neuron would spike at every step. */
  private Expression threshold(Scope scope) {
    Node written = type.get("threshold");
    Expression threshold = scope.formula(written);
    boolean compares =
        threshold.contains(
            part -> part instanceof Expression.Call call && call.operator().isLogical());
    if (!compares && threshold.fold(circuit.parameters()) instanceof Constant) {
      throw written.error("a threshold is a condition, as in \"v > " + threshold + "\"");
    }
    return threshold;
  }
}
