package dev.ganglion.experiment;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.closedform.ClosedForm;
import dev.ganglion.closedform.ClosedForms;
import dev.ganglion.engine.Backend;
import dev.ganglion.engine.Simulation;
import dev.ganglion.engine.Simulator;
import dev.ganglion.signal.Dwell;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/** A named way to segment signals. One method serves any number of threads. */
record Method(String name, Function<Problem, Segmenter> start) {
  private static final int CEPSTRAL_ORDER = 2;
  private static final double CEPSTRAL_RATE = 0.071844;
  private static final double[][] NO_PREDICTORS = {};

  static final Method CEPSTRAL =
      oracle(
          "cepstral",
          problem ->
              ClosedForms.cepstralOracle(problem.trueWeights(), CEPSTRAL_ORDER, CEPSTRAL_RATE));

  static final Method BAYES =
      oracle(
          "bayes",
          problem -> ClosedForms.bayesFilter(problem.trueWeights(), problem.noise(), Dwell.PAPER));

  /** A shipped circuit as it comes. */
  static Method shipped(String name, Batch batch) {
    return circuit(name, Circuit.shipped(name), batch);
  }

  static Method circuit(String name, Circuit circuit, Batch batch) {
    return circuit(name, circuit, batch, problem -> Map.of());
  }

  /** A circuit, or its closed form, in which some groups start from weights given from outside. */
  static Method circuit(
      String name,
      Circuit circuit,
      Batch batch,
      Function<Problem, Map<String, double[][]>> initial) {
    return circuit(name, circuit, batch.closedForm(), initial);
  }

  /** BioWTA when it is given the true weights. Like the other baselines, it is not simulated. */
  static Method knowingWeights(String name, Circuit circuit) {
    return circuit(
        name, circuit.with("rate", 0), true, problem -> Map.of("w", problem.trueWeights()));
  }

  private static Method circuit(
      String name,
      Circuit circuit,
      boolean closedForm,
      Function<Problem, Map<String, double[][]>> initial) {
    // A closed form needs the simulator only to draw the same initial weights.
    Simulator simulator =
        Simulator.of(circuit, closedForm ? Backend.INTERPRETED : Backend.COMPILED);
    return new Method(
        name,
        problem -> {
          Simulation simulation = simulator.start(problem.seed());
          initial.apply(problem).forEach(simulation::setWeights);
          return closedForm ? closedForm(circuit, simulation) : simulated(circuit, simulation);
        });
  }

  private static Method oracle(String name, Function<Problem, ClosedForm> create) {
    return new Method(name, problem -> new Computed(create.apply(problem), () -> NO_PREDICTORS));
  }

  private static Segmenter simulated(Circuit circuit, Simulation simulation) {
    return new Segmenter() {
      @Override
      public int label(double[] sample) {
        simulation.step(sample);
        return simulation.label();
      }

      @Override
      public double[][] predictors() {
        return predictorsOf(circuit, simulation::weights);
      }
    };
  }

  private static Segmenter closedForm(Circuit circuit, Simulation initial) {
    Map<String, double[][]> weights = new HashMap<>();
    for (Synapses group : circuit.synapses()) {
      weights.put(group.name(), initial.weights(group.name()));
    }
    ClosedForm form =
        ClosedForms.create(circuit.closedForm().orElseThrow(), circuit.parameters(), weights);
    return new Computed(
        form,
        () -> predictorsOf(circuit, group -> form.weights().getOrDefault(group, NO_PREDICTORS)));
  }

  private static double[][] predictorsOf(Circuit circuit, Function<String, double[][]> weights) {
    return circuit
        .predictors()
        .filter(where -> circuit.inputWidth() == 1)
        .map(
            where ->
                Arrays.stream(weights.apply(where.synapses()))
                    .map(row -> Arrays.copyOf(row, where.order()))
                    .toArray(double[][]::new))
        .orElse(NO_PREDICTORS);
  }

  private record Computed(ClosedForm form, Supplier<double[][]> learned) implements Segmenter {
    @Override
    public int label(double[] sample) {
      form.step(sample);
      return form.label();
    }

    @Override
    public double[][] predictors() {
      return learned.get();
    }

    @Override
    public boolean hasDiverged() {
      return !Double.isFinite(form.output(form.label()));
    }
  }
}
