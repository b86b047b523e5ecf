package dev.ganglion.report.internal.timeline;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Synapses;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What a supervised circuit gives and what it should give, as names that can be probed. A file does
 * not say which is the target, so it is known by its name or by its place in the circuit.
 */
record Target(String output, String wanted) {
  private static final String NAME = "target";

  static Optional<Target> of(Circuit circuit) {
    for (Population population : circuit.populations()) {
      if (population.dendrites().contains(NAME) && circuit.output().isEmpty()) {
        return Optional.of(new Target(population.name(), population.name() + "." + NAME));
      }
    }
    return circuit.output().map(circuit::population).flatMap(output -> of(circuit, output));
  }

  private static Optional<Target> of(Circuit circuit, Population output) {
    List<Port> named = new ArrayList<>();
    for (Population other : circuit.populations()) {
      if (other.dendrites().contains(NAME) || other.name().equals(NAME)) {
        named.add(new Port(other.name(), other.name().equals(NAME) ? Port.OUTPUT : NAME));
      }
    }
    return Stream.of(named.stream(), taught(circuit, output), subtracted(circuit, output))
        .flatMap(ports -> ports)
        .filter(port -> circuit.population(port.population()).size() == output.size())
        .map(port -> new Target(output.name(), port.toString()))
        .filter(target -> !target.wanted().equals(output.name()))
        .findFirst();
  }

  /** The output's dendrites that only a learning rule reads, and that fixed synapses feed. */
  private static Stream<Port> taught(Circuit circuit, Population output) {
    Set<String> read = new HashSet<>();
    Stream.of(output.updates(), output.draws(), output.equations())
        .flatMap(List::stream)
        .map(Assignment::formula)
        .forEach(formula -> read.addAll(formula.names()));
    if (output.output() instanceof Population.Rate rate) {
      read.addAll(rate.activation().names());
    }
    return onto(circuit, output.name())
        .filter(group -> !group.from().population().equals(output.name()))
        .filter(group -> group.plasticity().isEmpty() && group.effect() == Synapses.Effect.SUM)
        .map(Synapses::to)
        .filter(dendrite -> !read.contains(dendrite.variable()));
  }

  /** What a modulator compares the output with, if those two are all that it receives. */
  private static Stream<Port> subtracted(Circuit circuit, Population output) {
    return circuit.synapses().stream()
        .flatMap(group -> group.plasticity().stream())
        .flatMap(rule -> rule.modulators().values().stream())
        .map(modulator -> onto(circuit, modulator.population()).toList())
        .filter(two -> two.size() == 2)
        .flatMap(two -> Stream.of(two, List.of(two.get(1), two.get(0))))
        .filter(two -> two.get(0).from().equals(new Port(output.name(), Port.OUTPUT)))
        .map(two -> two.get(0).to().equals(two.get(1).to()) ? two.get(1).from() : two.get(1).to());
  }

  private static Stream<Synapses> onto(Circuit circuit, String population) {
    return circuit.synapses().stream().filter(group -> group.to().population().equals(population));
  }
}
