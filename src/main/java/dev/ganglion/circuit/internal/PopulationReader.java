package dev.ganglion.circuit.internal;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Normalization;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Population.Feed;
import dev.ganglion.circuit.Port;
import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Expression.Constant;
import dev.ganglion.expression.Expression.Name;
import dev.ganglion.expression.Operator;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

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
          "hold");

  private final Node node;
  private final String typeName;
  private final Node type;
  private final Scope circuit;
  private final List<String> stateNames;
  private final List<Assignment> state = new ArrayList<>();
  private final List<Assignment> draws = new ArrayList<>();
  private final Map<String, Expression> settings = new LinkedHashMap<>();

  PopulationReader(Node node, Map<String, Node> types, Scope circuit) {
    this.node = node;
    this.circuit = circuit;
    type = type(node, types);
    typeName = node.get("neuron").text();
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
    needs(type, "threshold", "reset", "refractory");
    needs(type, "refractory", "hold");
    needs(type, "equations", "method", "noise");
    if (type.has("threshold") && type.has("output")) {
      throw type.get("output").error("the output of a type with a threshold is its spikes");
    }
  }

  private static void needs(Node type, String needed, String... dependants) {
    for (String key : dependants) {
      if (type.has(key) && !type.has(needed)) {
        throw type.get(key).error("\"" + key + "\" goes with \"" + needed + "\"");
      }
    }
  }

  /** Reads the population, given every synapse's {@code to} that names it, by port. */
  Population read(String name, Map<String, Node> ports) {
    node.allow(keys());
    int size = size(node, circuit);
    Feed feed = feed(size);
    Map<String, Node> dendrites = new LinkedHashMap<>(ports);
    dendrites.keySet().removeAll(stateNames);
    checkTimeStep();

    Scope fixed = circuit.plus(List.of("i"));
    type.members("constants").forEach((key, value) -> setting(key, value, fixed, state));
    type.members("state")
        .forEach(
            (key, value) -> state.add(new Assignment(key, fixed.plus(settings).formula(value))));
    Scope running = runningScope(name, feed, dendrites);
    type.members("formulas").forEach((key, value) -> setting(key, value, running, draws));
    Scope scope = running.plus(settings);

    List<Assignment> equations = scope.assignments(type, "equations", stateNames);
    return new Population(
        name,
        typeName,
        size,
        feed,
        state,
        List.copyOf(dendrites.keySet()),
        draws,
        equations,
        updates(scope, equations),
        type.find("residual").map(scope::formula),
        output(scope, fixed.plus(constants())));
  }

  private List<String> keys() {
    List<String> keys = new ArrayList<>(List.of("neuron", "size"));
    keys.addAll(type.members("constants").keySet());
    keys.addAll(type.members("formulas").keySet());
    if (type.has("equations")) {
      keys.add("method");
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

  private Scope runningScope(String name, Feed feed, Map<String, Node> dendrites) {
    Scope scope = circuit.plus(List.of("i", "t"));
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
    Expression formula =
        node.setting(key, fallback, "a neuron of type \"" + typeName + "\"")
            .map(scope::formula)
            .orElseGet(() -> scope.plus(settings).formula(fallback));
    if (formula.isRandom()) {
      drawn.add(new Assignment("own." + key, formula));
      formula = new Name("own." + key);
    }
    settings.put(key, formula);
  }

  private Map<String, Expression> constants() {
    Map<String, Expression> constants = new LinkedHashMap<>(settings);
    constants.keySet().retainAll(type.members("constants").keySet());
    return constants;
  }

  private List<Assignment> updates(Scope scope, List<Assignment> equations) {
    List<Assignment> updates = new ArrayList<>();
    if (!equations.isEmpty()) {
      Limits.check(type.get("equations"), equations.size(), Limits.EQUATIONS, "equations");
      String method =
          node.find("method")
              .or(() -> type.find("method"))
              .map(n -> n.choice("method", Integration.METHODS))
              .orElse("euler");
      List<String> integrated = equations.stream().map(Assignment::variable).toList();
      List<Assignment> noise = scope.assignments(type, "noise", integrated);
      updates.addAll(new Integration(node, equations, circuit.parameters()).solve(method, noise));
    }
    for (Assignment update : scope.assignments(type, "update", stateNames)) {
      if (type.members("equations").containsKey(update.variable())) {
        throw type.get("update").error(update.variable() + " has both an equation and an update");
      }
      updates.add(update);
    }
    return updates;
  }

  private Population.Output output(Scope scope, Scope constants) {
    if (!type.has("threshold")) {
      if (!type.has("output") && !stateNames.contains("v")) {
        throw type.error("a type needs an \"output\", a \"threshold\" or a state variable v");
      }
      return new Population.Rate(type.find("output").map(scope::formula).orElse(new Name("v")));
    }
    Expression refractory = new Constant(0);
    if (type.has("refractory")) {
      Expression time = constants.formula(type.get("refractory"));
      refractory =
          Expression.call(Operator.ROUND, Expression.call(Operator.DIVIDE, time, new Name("dt")));
      if (time.fold(circuit.parameters()) instanceof Constant fixed && !(fixed.value() >= 0)) {
        throw node.error("the refractory time must not be negative, but is " + fixed);
      }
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
