package dev.ganglion.cli;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.internal.CircuitFile;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import picocli.CommandLine.Parameters;

/** The options that choose a circuit. */
final class CircuitOptions extends CircuitSettings {
  @Parameters(
      index = "0",
      paramLabel = "CIRCUIT",
      completionCandidates = ShippedNames.class,
      description = "A circuit file, or the name of a shipped circuit.")
  String name;

  Circuit load(Outputs outputs) {
    return read(outputs).load();
  }

  /** Reads the circuit, sets its parameters and weights, and protects its files. */
  CircuitFile read(Outputs outputs) {
    return apply(find(name), outputs);
  }

  /** Reads the circuit and a second one. Each takes the initial weights of its own groups. */
  List<CircuitFile> readPair(String other, Outputs outputs) {
    CircuitFile first = protect(find(name), "the circuit", outputs).with(parameters());
    CircuitFile second = protect(find(other), "the second circuit", outputs);
    Map<String, Double> shared = parameters();
    shared.keySet().retainAll(second.parameterNames());
    Predicate<String> inFirst = first.root().members("synapses")::containsKey;
    Predicate<String> inSecond = second.root().members("synapses")::containsKey;
    // The first also gets the groups that neither has, and refuses them.
    return List.of(
        withWeights(first, inFirst.or(inSecond.negate()), outputs),
        withWeights(second.with(shared), inSecond, outputs));
  }
}
