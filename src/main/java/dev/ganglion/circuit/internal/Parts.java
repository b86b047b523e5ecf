package dev.ganglion.circuit.internal;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.internal.model.NeuronDetails;
import dev.ganglion.circuit.internal.model.Setting;
import dev.ganglion.circuit.internal.model.SynapseDetails;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The populations and synapse groups that have been read, for the checks that span them. */
record Parts(
    Node root,
    Scope scope,
    Map<String, Population> populations,
    Map<String, NeuronDetails> neuronDetails,
    List<Synapses> synapses,
    Map<String, SynapseDetails> synapseDetails) {
  Parts(Node root, Scope scope) {
    this(
        root,
        scope,
        new LinkedHashMap<>(),
        new LinkedHashMap<>(),
        new ArrayList<>(),
        new LinkedHashMap<>());
  }

  Population population(String name) {
    return Objects.requireNonNull(populations.get(name));
  }

  NeuronDetails details(String population) {
    return Objects.requireNonNull(neuronDetails.get(population));
  }

  SynapseDetails details(Synapses group) {
    return Objects.requireNonNull(synapseDetails.get(group.name()));
  }

  Node groupNode(String group) {
    return root.get("synapses").get(group);
  }

  boolean isSpikes(Port port) {
    return port.isOutput() && population(port.population()).isSpiking();
  }

  boolean isDendrite(Port port) {
    return population(port.population()).dendrites().contains(port.variable());
  }

  /** Reads {@code {"y": "input", "z.u": 0}}, in which a population stands for its variable v. */
  List<Setting> settings(Node owner, String key, Collection<String> allowed) {
    List<Setting> settings = new ArrayList<>();
    owner
        .members(key)
        .forEach(
            (name, node) -> {
              Port port = Ports.split(new Node(node.place(), new Node.Text(name)), allowed);
              String variable = port.isOutput() ? "v" : port.variable();
              Population population = population(port.population());
              List<String> state = population.state().stream().map(Assignment::variable).toList();
              if (!state.contains(variable)) {
                throw node.unknown("state variable", variable, state);
              }
              Scope own =
                  scope
                      .plus(List.of("i", "t"))
                      .plus(population.variables())
                      .refusing(
                          unknown ->
                              "\"%s\" is no parameter, variable or dendrite of \"%s\""
                                  .formatted(unknown, population.name()));
              settings.add(new Setting(new Port(population.name(), variable), own.formula(node)));
            });
    return List.copyOf(settings);
  }
}
