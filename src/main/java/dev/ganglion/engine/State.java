package dev.ganglion.engine;

import dev.ganglion.InputException;
import dev.ganglion.Suggestions;
import dev.ganglion.circuit.Plasticity;
import dev.ganglion.circuit.Port;
import dev.ganglion.engine.internal.lowering.Learning;
import dev.ganglion.engine.internal.lowering.Network;
import dev.ganglion.engine.internal.lowering.Neurons;
import dev.ganglion.engine.internal.lowering.Pathway;
import dev.ganglion.engine.internal.lowering.Wiring;
import dev.ganglion.engine.internal.program.Memory;
import dev.ganglion.engine.internal.program.Region;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One simulation's memory and wiring, looked up by the names in its circuit. */
final class State {
  final Network network;
  final Memory memory;
  final Map<String, Wiring> wirings = new LinkedHashMap<>();

  State(Network network, long seed) {
    this.network = network;
    memory = network.layout.allocate(seed);
    network.neurons.values().forEach(neurons -> neurons.load(memory));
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

  Probe probe(String name) {
    int dot = name.indexOf('.');
    String owner = dot < 0 ? name : name.substring(0, dot);
    String variable = dot < 0 ? "" : name.substring(dot + 1);
    Neurons neurons = network.neurons.get(owner);
    if (neurons != null && (dot < 0 || neurons.population.variables().contains(variable))) {
      return probe(new Port(owner, dot < 0 ? Port.OUTPUT : variable));
    }
    if (wirings.containsKey(owner) && (dot < 0 || variable.equals(Plasticity.WEIGHT))) {
      return synapses(owner, name, pathway(owner).weights);
    }
    Learning rule = network.learning.get(owner);
    Region trace = rule == null ? null : rule.variables().get(variable);
    if (trace != null) {
      return synapses(owner, name, trace);
    }
    throw new InputException(
        "no population, variable or synapse group \""
            + name
            + "\""
            + Suggestions.hint(name, names()));
  }

  Probe probe(Port port) {
    return new Probe(network.region(port), memory, i -> port + "[" + i + "]");
  }

  Probe weightProbe(String group) {
    return synapses(group, group, pathway(group).weights);
  }

  private Probe synapses(String group, String name, Region region) {
    Wiring wiring = wiring(group);
    return new Probe(
        region, memory, k -> name + "[" + wiring.receivers[k] + "][" + wiring.senders[k] + "]");
  }

  private List<String> names() {
    List<String> names = new ArrayList<>(network.neurons.keySet());
    names.addAll(wirings.keySet());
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
