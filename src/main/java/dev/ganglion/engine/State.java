package dev.ganglion.engine;

import dev.ganglion.InputException;
import dev.ganglion.Suggestions;
import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Plasticity;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.engine.internal.lowering.Network;
import dev.ganglion.engine.internal.lowering.NeuronTrace;
import dev.ganglion.engine.internal.lowering.Neurons;
import dev.ganglion.engine.internal.lowering.Pathway;
import dev.ganglion.engine.internal.lowering.Wiring;
import dev.ganglion.engine.internal.program.Memory;
import dev.ganglion.engine.internal.program.Region;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One simulation's memory and wiring, looked up by the names in its circuit. */
final class State {
  Network network;
  Memory memory;
  final Map<String, Wiring> wirings = new LinkedHashMap<>();

  /** It has no synapses before {@link #wire}. */
  State(Network network, long seed) {
    this.network = network;
    memory = network.layout.allocate(seed);
    network.neurons.values().forEach(neurons -> neurons.load(memory));
  }

  void wire(long seed) {
    network.pathways.forEach((name, pathway) -> wirings.put(name, pathway.load(memory, seed)));
  }

  private State(State original) {
    network = original.network;
    memory = original.memory.copy();
    wirings.putAll(original.wirings);
  }

  State copy() {
    return new State(this);
  }

  /** Takes over another state, so that this one's probes read that. */
  void become(State other) {
    network = other.network;
    memory = other.memory;
    wirings.putAll(other.wirings);
  }

  Probe probe(String name) {
    int dot = name.indexOf('.');
    String owner = dot < 0 ? name : name.substring(0, dot);
    String variable = name.substring(dot + 1);
    Neurons neurons = network.neurons.get(owner);
    if (neurons != null && (dot < 0 || neurons.population.variables().contains(variable))) {
      return probe(new Port(owner, dot < 0 ? Port.OUTPUT : variable));
    }
    if (wirings.containsKey(owner) && (dot < 0 || pathway(owner).names().contains(variable))) {
      return synapses(owner, name, dot < 0 ? Plasticity.WEIGHT : variable);
    }
    throw new InputException(
        "no population, variable or synapse group \""
            + name
            + "\""
            + Suggestions.hint(name, names()));
  }

  Probe probe(Port port) {
    return new Probe(this, parts -> parts.region(port), i -> port + "[" + i + "]");
  }

  Probe weightProbe(String group) {
    return synapses(group, group, Plasticity.WEIGHT);
  }

  /** A view of one variable of a group, whose values go by the given name. */
  Probe synapses(String group, String name, String variable) {
    Wiring wiring = wiring(group);
    NeuronTrace shared = pathway(group).neuronTraces.get(variable);
    return new Probe(
        this,
        parts ->
            shared == null
                ? find(parts.pathways, group).region(variable)
                : find(find(parts.pathways, group).neuronTraces, variable).values(),
        shared == null ? null : shared.neurons(wiring),
        k -> name + "[" + wiring.receivers[k] + "][" + wiring.senders[k] + "]");
  }

  private List<String> names() {
    List<String> names = new ArrayList<>(network.neurons.keySet());
    names.addAll(wirings.keySet());
    network.pathways.forEach(
        (name, each) -> each.names().stream().skip(1).forEach(v -> names.add(name + "." + v)));
    network.neurons.forEach(
        (name, each) -> each.population.variables().forEach(v -> names.add(name + "." + v)));
    return names;
  }

  Pathway pathway(String group) {
    return find(network.pathways, group);
  }

  Wiring wiring(String group) {
    return find(wirings, group);
  }

  private static <T> T find(Map<String, T> groups, String name) {
    T found = groups.get(name);
    if (found == null) {
      throw new InputException(
          "no synapse group \"" + name + "\"" + Suggestions.hint(name, groups.keySet()));
    }
    return found;
  }

  double[][] weights(String group) {
    Wiring wiring = wiring(group);
    Region weights = pathway(group).weights;
    double[][] matrix = new double[wiring.shape.receivers()][wiring.shape.senders()];
    for (int k = 0; k < wiring.size(); k++) {
      matrix[wiring.receivers[k]][wiring.senders[k]] = weights.get(memory, k);
    }
    return matrix;
  }

  void setWeights(String group, double[][] matrix) {
    Wiring wiring = wiring(group);
    Pathway pathway = pathway(group);
    if (pathway.group.plasticity().isEmpty()) {
      throw new InputException("\"" + group + "\" is not plastic, so its weights are fixed");
    }
    checkShape(group, matrix, wiring.shape.receivers(), wiring.shape.senders());
    for (int k = 0; k < wiring.size(); k++) {
      pathway.weights.set(memory, k, matrix[wiring.receivers[k]][wiring.senders[k]]);
    }
  }

  /** Sets a state variable of a population: "cell.v", or "cell" for its v. */
  void setValues(String name, double[] values) {
    String[] parts = name.split("\\.", 2);
    Population population = network.circuit.population(parts[0]);
    String variable = parts.length == 1 ? "v" : parts[1];
    List<String> state = population.state().stream().map(Assignment::variable).toList();
    if (!state.contains(variable)) {
      throw new InputException(
          "\"%s\" has no state variable \"%s\"%s"
              .formatted(parts[0], variable, Suggestions.hint(variable, state)));
    }
    if ((values.length != 1 && values.length != population.size())
        || !Arrays.stream(values).allMatch(Double::isFinite)) {
      throw new InputException(
          "%s takes one finite number, or one for each of its %s neurons"
              .formatted(name, population.size()));
    }
    Region region = network.region(new Port(parts[0], variable));
    for (int i = 0; i < population.size(); i++) {
      region.set(memory, i, values[i % values.length]);
    }
  }

  /** What the weights that were given, and the values seen so far, call for. */
  List<String> notices() {
    List<String> notices = new ArrayList<>();
    wirings.values().forEach(wiring -> wiring.droppedWeights().ifPresent(notices::add));
    network.watches.stream()
        .filter(w -> w.seen().get(memory, 0) != 0)
        .forEach(w -> notices.add(w.watch().notice().apply(w.seen().get(memory, 1))));
    return notices;
  }

  private static void checkShape(String group, double[][] matrix, int rows, int columns) {
    for (int i = 0; i < Math.max(rows, matrix.length); i++) {
      if (matrix.length != rows || matrix[i].length != columns) {
        throw new InputException(
            "\"%s\" needs %s rows of %s weights".formatted(group, rows, columns));
      }
      for (int j = 0; j < columns; j++) {
        if (!Double.isFinite(matrix[i][j])) {
          throw new InputException("%s[%s][%s] is not a finite number".formatted(group, i, j));
        }
      }
    }
  }
}
