package dev.ganglion.circuit.internal;

import dev.ganglion.Suggestions;
import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.expression.Expression;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Refuses a dendrite that nothing reads, which is nearly always a misspelling. */
final class Dendrites {
  private Dendrites() {}

  static void checkRead(
      Node root,
      Map<String, Population> populations,
      List<Synapses> synapses,
      Optional<Port> forecast) {
    Set<Port> read = new HashSet<>();
    forecast.ifPresent(read::add);
    for (Population population : populations.values()) {
      formulas(population)
          .forEach(
              each -> each.names().forEach(name -> read.add(new Port(population.name(), name))));
    }
    for (Synapses group : synapses) {
      read.add(group.from());
      group.plasticity().stream()
          .flatMap(rule -> Stream.of(rule.presynaptic(), rule.postsynaptic(), rule.modulators()))
          .forEach(ports -> read.addAll(ports.values()));
    }
    for (Synapses group : synapses) {
      Port to = group.to();
      if (group.effect() != Synapses.Effect.JUMP && !read.contains(to)) {
        List<String> others = new ArrayList<>(Ports.owner(to, populations).variables());
        others.removeAll(List.of(to.variable(), Port.OUTPUT));
        throw root.get("synapses")
            .get(group.name())
            .get("to")
            .error(
                "no formula reads the dendrite \"%s\"; use it in one, such as \"drive\", or correct the name%s"
                    .formatted(to, Suggestions.hint(to.variable(), others)));
      }
    }
  }

  private static List<Expression> formulas(Population population) {
    List<Expression> formulas = new ArrayList<>();
    List<Assignment> assignments = new ArrayList<>(population.draws());
    // An exact solution drops the terms that this choice of parameters turns off.
    assignments.addAll(population.equations());
    assignments.addAll(population.updates());
    if (population.output() instanceof Population.Spikes spikes) {
      formulas.add(spikes.threshold());
      assignments.addAll(spikes.reset());
    } else if (population.output() instanceof Population.Rate rate) {
      formulas.add(rate.activation());
    }
    population.residual().ifPresent(formulas::add);
    assignments.forEach(assignment -> formulas.add(assignment.formula()));
    return formulas;
  }
}
