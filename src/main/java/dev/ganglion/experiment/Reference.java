package dev.ganglion.experiment;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.closedform.ClosedForm;
import dev.ganglion.engine.Probe;
import dev.ganglion.engine.Simulation;
import dev.ganglion.engine.SimulationException;
import dev.ganglion.experiment.internal.Algorithms;
import dev.ganglion.internal.Message;
import java.util.ArrayList;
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
    Twins outputs,
    Twins weights) {

  /** Some of the simulation's values, and the reference's in the same order. */
  record Twins(List<Probe> ours, Supplier<List<double[]>> theirs) {
    static Twins of(List<Probe> ours, List<Probe> theirs) {
      return new Twins(ours, () -> theirs.stream().map(Probe::toArray).toList());
    }
  }

  static Reference closedForm(Simulation simulation) {
    Circuit circuit = simulation.circuit();
    if (circuit.closedForm().isEmpty() || circuit.output().isEmpty()) {
      throw Message.of(
              "%s: it names no \"closedForm\" for an \"output\"; compare it %s",
              circuit.name(), Message.setting("with", "another circuit"))
          .error();
    }
    ClosedForm form = Algorithms.closedForm(simulation);
    Probe output = simulation.probe(circuit.output().get());
    requireSameSize(circuit, output.size(), "its closed form", form.size());
    Twins outputs =
        new Twins(
            List.of(output),
            () -> List.of(IntStream.range(0, form.size()).mapToDouble(form::output).toArray()));
    return new Reference(
        "closed form " + circuit.closedForm().get(),
        form::step,
        form::label,
        form::fixedPoint,
        outputs,
        weights(simulation, form));
  }

  /** A closed form copies all its weights when asked, so it is asked once for all groups. */
  private static Twins weights(Simulation simulation, ClosedForm form) {
    List<String> groups =
        simulation.circuit().synapses().stream()
            .map(Synapses::name)
            .filter(form.weights()::containsKey)
            .toList();
    List<List<Simulation.Synapse>> wirings = groups.stream().map(simulation::synapses).toList();
    return new Twins(
        groups.stream().map(simulation::weightProbe).toList(),
        () -> {
          Map<String, double[][]> matrices = form.weights();
          List<double[]> values = new ArrayList<>();
          for (int k = 0; k < groups.size(); k++) {
            double[][] matrix = Objects.requireNonNull(matrices.get(groups.get(k)));
            values.add(
                wirings.get(k).stream()
                    .mapToDouble(s -> matrix[s.receiver()][s.sender()])
                    .toArray());
          }
          return values;
        });
  }

  static Reference circuit(Simulation simulation, Simulation other, Consumer<String> notices) {
    Circuit ours = simulation.circuit();
    Circuit theirs = other.circuit();
    if (ours.inputWidth() != theirs.inputWidth()) {
      throw new InputException(
          "%s has %s inputs, but %s has %s"
              .formatted(ours.name(), ours.inputWidth(), theirs.name(), theirs.inputWidth()));
    }
    List<String> groups = new ArrayList<>();
    for (Synapses group : ours.synapses()) {
      String name = group.name();
      if (theirs.synapses().stream()
          .anyMatch(g -> g.name().equals(name) && (isPlastic(g) || isPlastic(group)))) {
        if (pairs(simulation, name).equals(pairs(other, name))) {
          groups.add(name);
        } else {
          notices.accept("\"" + name + "\" is wired differently, so its weights are not compared");
        }
      }
    }
    Twins weights =
        Twins.of(
            groups.stream().map(simulation::weightProbe).toList(),
            groups.stream().map(other::weightProbe).toList());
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
  private static Twins outputs(Simulation simulation, Simulation other) {
    Circuit circuit = simulation.circuit();
    List<String> ours = outputNames(circuit);
    List<String> theirs = outputNames(other.circuit());
    if (circuit.output().isPresent() != other.circuit().output().isPresent()
        || (circuit.output().isEmpty() && !ours.equals(theirs))) {
      throw new InputException(
          "%s and %s must both name an \"output\", or else have the same populations"
              .formatted(circuit.name(), other.circuit().name()));
    }
    List<Probe> own = ours.stream().map(simulation::probe).toList();
    List<Probe> counterparts = theirs.stream().map(other::probe).toList();
    for (int k = 0; k < own.size(); k++) {
      requireSameSize(
          circuit, own.get(k).size(), other.circuit().name(), counterparts.get(k).size());
    }
    return Twins.of(own, counterparts);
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
}
