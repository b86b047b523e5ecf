package dev.ganglion.experiment.internal.theory;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.internal.theory.Quantity;
import dev.ganglion.circuit.internal.theory.Script;
import dev.ganglion.circuit.internal.theory.Theory;
import dev.ganglion.closedform.ClosedForm;
import dev.ganglion.engine.Probe;
import dev.ganglion.engine.Simulation;
import dev.ganglion.engine.SimulationException;
import dev.ganglion.experiment.internal.Algorithms;
import dev.ganglion.internal.Message;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * What a simulation is compared with: its closed form, another circuit, or a table.
 *
 * @param name what to call it
 * @param step takes the sample that the simulation has just taken
 * @param pairs the values to compare after that
 * @param output its value for an output neuron, or NaN if it has none
 * @param label its label, if both give labels
 * @param fixedPoint where it says that populations settle, by name
 */
public record Reference(
    String name,
    Consumer<double[]> step,
    List<Pair> pairs,
    IntToDoubleFunction output,
    @Nullable IntSupplier label,
    Supplier<Map<String, double[]>> fixedPoint) {

  /** Some of the simulation's values, and the reference's; it has none for a step that it skips. */
  public record Pair(
      boolean weights,
      Supplier<double[]> ours,
      Supplier<double[]> theirs,
      IntFunction<String> names) {
    static Pair of(boolean weights, Probe ours, Supplier<double[]> theirs) {
      return new Pair(weights, array(ours.size(), ours::get), theirs, ours::name);
    }
  }

  /** Gives the present values, each time in the same array. */
  static Supplier<double[]> array(int size, IntToDoubleFunction value) {
    double[] values = new double[size];
    return () -> {
      Arrays.setAll(values, value);
      return values;
    };
  }

  /** The closed form of a simulation that has not started. */
  public static Reference closedForm(Simulation simulation) {
    Circuit circuit = simulation.circuit();
    Readout readout = new Readout(simulation);
    Script script = Theory.of(circuit).closedForm(readout).orElse(null);
    if (script != null) {
      return written(simulation, readout, script);
    }
    if (circuit.closedForm().isEmpty() || circuit.output().isEmpty()) {
      throw Message.of(
              "%s: it names no \"closedForm\" for an \"output\"; write one, or compare it %s or %s",
              circuit.name(),
              Message.setting("with", "another circuit"),
              Message.setting("expected", "values"))
          .error();
    }
    return builtIn(simulation, Algorithms.closedForm(simulation));
  }

  private static Reference written(Simulation simulation, Readout readout, Script script) {
    List<Pair> pairs = new ArrayList<>();
    Map<String, double[]> populations = new HashMap<>();
    script
        .results()
        .forEach(
            (quantity, term) -> {
              boolean weights = quantity.kind() == Quantity.Kind.SYNAPSES;
              int columns = quantity.columns();
              DMatrixRMaj ours = new DMatrixRMaj(quantity.rows(), columns);
              Consumer<DMatrixRMaj> reader = readout.reader(quantity);
              double[] theirs = term.evaluate().data;
              Supplier<double[]> read =
                  () -> {
                    reader.accept(ours);
                    return ours.data;
                  };
              IntFunction<String> names =
                  k ->
                      quantity.name()
                          + "["
                          + k / columns
                          + (weights ? "][" + k % columns : "")
                          + "]";
              pairs.add(new Pair(weights, read, () -> theirs, names));
              if (!weights && quantity.variable().isEmpty()) {
                populations.put(quantity.name(), theirs);
              }
            });
    Circuit circuit = simulation.circuit();
    double[] output = circuit.output().map(populations::get).orElse(null);
    return new Reference(
        "closed form",
        sample -> {
          readout.stepped();
          script.advance(simulation.steps() - 1);
        },
        pairs,
        k -> output == null ? Double.NaN : output[k],
        output != null && Theory.of(circuit).givesLabels() ? () -> firstLargest(output) : null,
        () -> populations);
  }

  private static int firstLargest(double[] values) {
    int best = 0;
    for (int k = 1; k < values.length; k++) {
      best = values[k] > values[best] ? k : best;
    }
    return best;
  }

  private static Reference builtIn(Simulation simulation, ClosedForm form) {
    Circuit circuit = simulation.circuit();
    Probe output = simulation.probe(circuit.output().orElseThrow());
    requireSameSize(circuit, output.size(), "its closed form", form.size());
    List<Pair> pairs =
        new ArrayList<>(List.of(Pair.of(false, output, array(form.size(), form::output))));
    // A closed form copies all its weights when asked, so it is asked once a step for all groups.
    Map<String, double[][]> weights = new HashMap<>(form.weights());
    for (Synapses group : circuit.synapses()) {
      String name = group.name();
      if (weights.containsKey(name)) {
        List<Simulation.Synapse> wiring = simulation.synapses(name);
        IntToDoubleFunction weight =
            k ->
                Objects.requireNonNull(weights.get(name))[wiring.get(k).receiver()][
                    wiring.get(k).sender()];
        pairs.add(Pair.of(true, simulation.weightProbe(name), array(wiring.size(), weight)));
      }
    }
    Consumer<double[]> step =
        sample -> {
          form.step(sample);
          weights.putAll(form.weights());
        };
    String name = "closed form " + circuit.closedForm().orElseThrow();
    return new Reference(name, step, pairs, form::output, form::label, form::fixedPoint);
  }

  /** Another simulation. Two that name no output are compared in every population. */
  public static Reference circuit(
      Simulation simulation, Simulation other, Consumer<String> notices) {
    Circuit ours = simulation.circuit();
    Circuit theirs = other.circuit();
    if (ours.inputWidth() != theirs.inputWidth()) {
      throw new InputException(
          "%s has %s inputs, but %s has %s"
              .formatted(ours.name(), ours.inputWidth(), theirs.name(), theirs.inputWidth()));
    }
    List<String> own = outputNames(ours);
    List<String> counterparts = outputNames(theirs);
    if (ours.output().isPresent() != theirs.output().isPresent()
        || (ours.output().isEmpty() && !own.equals(counterparts))) {
      throw new InputException(
          "%s and %s must both name an \"output\", or else have the same populations"
              .formatted(ours.name(), theirs.name()));
    }
    List<Pair> pairs = new ArrayList<>();
    for (int k = 0; k < own.size(); k++) {
      Probe probe = simulation.probe(own.get(k));
      Probe twin = other.probe(counterparts.get(k));
      requireSameSize(ours, probe.size(), theirs.name(), twin.size());
      pairs.add(Pair.of(false, probe, array(twin.size(), twin::get)));
    }
    for (Synapses group : ours.synapses()) {
      String name = group.name();
      if (theirs.synapses().stream()
          .anyMatch(g -> g.name().equals(name) && (isPlastic(g) || isPlastic(group)))) {
        if (wiring(simulation, name).equals(wiring(other, name))) {
          Probe twin = other.weightProbe(name);
          pairs.add(Pair.of(true, simulation.weightProbe(name), array(twin.size(), twin::get)));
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
    IntSupplier label = Theory.of(ours).givesLabels() ? other::label : null;
    return new Reference(
        theirs.name(), step, pairs, other.probe(counterparts.get(0))::get, label, Map::of);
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

  private static List<List<Integer>> wiring(Simulation simulation, String group) {
    return simulation.synapses(group).stream().map(s -> List.of(s.receiver(), s.sender())).toList();
  }
}
