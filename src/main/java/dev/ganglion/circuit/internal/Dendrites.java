package dev.ganglion.circuit.internal;

import dev.ganglion.Suggestions;
import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.internal.model.NeuronDetails;
import dev.ganglion.circuit.internal.model.Setting;
import dev.ganglion.circuit.internal.model.SynapseDetails;
import dev.ganglion.expression.Expression;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Who reads a dendrite. One that nothing reads is nearly always a misspelling. */
public final class Dendrites {
  private Dendrites() {}

  /** The variables that are read while the populations update, and so before any learning. */
  static Set<Port> readByNeurons(Parts parts, Optional<Port> forecast) {
    Set<Port> read = new HashSet<>();
    forecast.ifPresent(read::add);
    for (Population population : parts.populations().values()) {
      formulas(population, parts.details(population.name()))
          .flatMap(formula -> formula.names().stream())
          .forEach(name -> read.add(new Port(population.name(), name)));
    }
    for (Node block : parts.root().items("settle")) {
      for (Setting start : parts.settings(block, "start", parts.populations().keySet())) {
        start
            .formula()
            .names()
            .forEach(name -> read.add(new Port(start.port().population(), name)));
      }
    }
    for (Synapses group : parts.synapses()) {
      read.add(group.from());
      read.addAll(parts.details(group).presynaptic().values());
    }
    return read;
  }

  static void checkRead(Parts parts, Set<Port> readByNeurons) {
    Set<Port> read = new HashSet<>(readByNeurons);
    for (Synapses group : parts.synapses()) {
      read.addAll(parts.details(group).postsynaptic().values());
      group.plasticity().stream()
          .flatMap(rule -> Stream.of(rule.presynaptic(), rule.postsynaptic(), rule.modulators()))
          .forEach(ports -> read.addAll(ports.values()));
    }
    for (Synapses group : parts.synapses()) {
      for (SynapseDetails.Target target : parts.details(group).targets()) {
        Port to = target.port();
        if (!target.isJump() && !read.contains(to)) {
          List<String> others = new ArrayList<>(parts.population(to.population()).variables());
          others.removeAll(List.of(to.variable(), Port.OUTPUT));
          throw parts
              .groupNode(group.name())
              .get("to")
              .error(
                  "no formula reads the dendrite \"%s\"; use it in one, such as \"drive\", or correct the name%s"
                      .formatted(to, Suggestions.hint(to.variable(), others)));
        }
      }
    }
  }

  /** All that a population computes in a step. */
  public static Stream<Expression> formulas(Population population, NeuronDetails details) {
    List<Expression> formulas = new ArrayList<>();
    List<Assignment> assignments = new ArrayList<>(population.draws());
    // An exact solution drops the terms that this choice of parameters turns off.
    assignments.addAll(population.equations());
    assignments.addAll(population.updates());
    assignments.addAll(details.background());
    if (population.output() instanceof Population.Spikes spikes) {
      formulas.addAll(List.of(spikes.threshold(), spikes.refractory()));
      assignments.addAll(spikes.reset());
    } else if (population.output() instanceof Population.Rate rate) {
      formulas.add(rate.activation());
    }
    population.residual().ifPresent(formulas::add);
    details.refractoryWhile().ifPresent(formulas::add);
    return Stream.concat(formulas.stream(), assignments.stream().map(Assignment::formula));
  }
}
