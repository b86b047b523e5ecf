package dev.ganglion.experiment;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.closedform.ClosedForm;
import dev.ganglion.closedform.ClosedForms;
import dev.ganglion.engine.Probe;
import dev.ganglion.engine.Simulation;
import dev.ganglion.engine.SimulationException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * What a simulation is compared with: its closed form, or another circuit.
 *
 * @param name what to call it
 * @param step takes one sample
 * @param label its label after that
 * @param fixedPoint where it says that populations other than the output settle, by name
 * @param outputs what it has for the simulation's outputs
 * @param weights what it has for the simulation's plastic weights
 */
record Reference(
    String name,
    Consumer<double[]> step,
    IntSupplier label,
    Supplier<Map<String, double[]>> fixedPoint,
    List<Twin> outputs,
    List<Twin> weights) {
  private static final long MOST_MATRIX_ENTRIES = 10_000_000;

  /** Some of the simulation's values, and the reference's in the same order. */
  record Twin(Probe ours, Supplier<double[]> theirs) {}

  static Reference closedForm(Simulation simulation) {
    Circuit circuit = simulation.circuit();
    if (circuit.closedForm().isEmpty() || circuit.output().isEmpty()) {
      throw new InputException(
          circuit.name()
              + ": it names no \"closedForm\" for an \"output\"; compare it --with another circuit");
    }
    String algorithm = circuit.closedForm().get();
    ClosedForm form;
    try {
      form = ClosedForms.create(algorithm, circuit.parameters(), matrices(simulation));
    } catch (InputException e) {
      throw new InputException(circuit.source() + ": closedForm: " + e.getMessage());
    }
    Probe output = simulation.probe(circuit.output().get());
    requireSameSize(circuit, output.size(), "its closed form", form.size());
    List<Twin> weights = new ArrayList<>();
    for (Synapses group : circuit.synapses()) {
      String name = group.name();
      if (form.weights().containsKey(name)) {
        List<Simulation.Synapse> synapses = simulation.synapses(name);
        Supplier<double[]> theirs =
            () -> {
              double[][] matrix = Objects.requireNonNull(form.weights().get(name));
              return synapses.stream().mapToDouble(s -> matrix[s.receiver()][s.sender()]).toArray();
            };
        weights.add(new Twin(simulation.weightProbe(name), theirs));
      }
    }
    Twin outputs =
        new Twin(output, () -> IntStream.range(0, form.size()).mapToDouble(form::output).toArray());
    return new Reference(
        "closed form " + algorithm,
        form::step,
        form::label,
        form::fixedPoint,
        List.of(outputs),
        weights);
  }

  static Reference circuit(Simulation simulation, Simulation other, Consumer<String> notices) {
    Circuit ours = simulation.circuit();
    Circuit theirs = other.circuit();
    if (ours.inputWidth() != theirs.inputWidth()) {
      throw new InputException(
          "%s has %s inputs, but %s has %s"
              .formatted(ours.name(), ours.inputWidth(), theirs.name(), theirs.inputWidth()));
    }
    List<Twin> weights = new ArrayList<>();
    for (Synapses group : ours.synapses()) {
      String name = group.name();
      if (theirs.synapses().stream()
          .anyMatch(g -> g.name().equals(name) && (isPlastic(g) || isPlastic(group)))) {
        if (pairs(simulation, name).equals(pairs(other, name))) {
          weights.add(new Twin(simulation.weightProbe(name), other.weightProbe(name)::toArray));
        } else {
          notices.accept("\"" + name + "\" is wired differently, so its weights are not compared");
        }
      }
    }
    Consumer<double[]> step =
        sample -> {
          try {
            other.step(sample);
          } catch (SimulationException e) {
            notices.accept("the second circuit, " + theirs.name() + ", failed");
            throw e;
          }
        };
    return new Reference(
        theirs.name(), step, other::label, Map::of, outputs(simulation, other), weights);
  }

  /** Two circuits that name no output are compared in every population. */
  private static List<Twin> outputs(Simulation simulation, Simulation other) {
    Circuit circuit = simulation.circuit();
    List<String> ours = outputNames(circuit);
    List<String> theirs = outputNames(other.circuit());
    if (circuit.output().isPresent() != other.circuit().output().isPresent()
        || (circuit.output().isEmpty() && !ours.equals(theirs))) {
      throw new InputException(
          "%s and %s must both name an \"output\", or else have the same populations"
              .formatted(circuit.name(), other.circuit().name()));
    }
    List<Twin> twins = new ArrayList<>();
    for (int k = 0; k < ours.size(); k++) {
      Probe own = simulation.probe(ours.get(k));
      Probe counterpart = other.probe(theirs.get(k));
      requireSameSize(circuit, own.size(), other.circuit().name(), counterpart.size());
      twins.add(new Twin(own, counterpart::toArray));
    }
    return twins;
  }

  private static List<String> outputNames(Circuit circuit) {
    return circuit
        .output()
        .map(List::of)
        .orElseGet(() -> circuit.populations().stream().map(Population::name).sorted().toList());
  }

  private static void requireSameSize(Circuit circuit, int size, String other, int otherSize) {
    if (size != otherSize) {
      throw new InputException(
          "%s has %s outputs, but %s has %s".formatted(circuit.name(), size, other, otherSize));
    }
  }

  private static boolean isPlastic(Synapses group) {
    return group.plasticity().isPresent();
  }

  private static List<List<Integer>> pairs(Simulation simulation, String group) {
    return simulation.synapses(group).stream().map(s -> List.of(s.receiver(), s.sender())).toList();
  }

  private static Map<String, double[][]> matrices(Simulation simulation) {
    Circuit circuit = simulation.circuit();
    Map<String, double[][]> matrices = new LinkedHashMap<>();
    for (Synapses group : circuit.synapses()) {
      long rows = circuit.population(group.to().population()).size();
      if (rows * circuit.population(group.from().population()).size() <= MOST_MATRIX_ENTRIES) {
        matrices.put(group.name(), simulation.weights(group.name()));
      }
    }
    return matrices;
  }
}
