package dev.ganglion.experiment.internal.paper;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.closedform.ClosedForm;
import dev.ganglion.closedform.ClosedForms;
import dev.ganglion.engine.Backend;
import dev.ganglion.engine.Simulation;
import dev.ganglion.engine.Simulator;
import dev.ganglion.experiment.Batch;
import dev.ganglion.experiment.internal.Algorithms;
import dev.ganglion.experiment.internal.StepLoop;
import dev.ganglion.signal.Dwell;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;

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

  /**
   * A circuit or a closed form that is labelling one signal.
   *
   * @param predictors the AR coefficients that it has learned, one row a model
   * @param diverged whether its outputs have stopped being finite; a circuit throws instead
   */
  record Segmenter(
      ToIntFunction<double[]> step, Supplier<double[][]> predictors, BooleanSupplier diverged) {
    /** One that learns no coefficients. */
    Segmenter(ToIntFunction<double[]> step, BooleanSupplier diverged) {
      this(step, () -> NO_PREDICTORS, diverged);
    }
  }

  /** A shipped circuit as it comes. */
  static Method shipped(String name, Batch batch) {
    return circuit(name, Circuit.shipped(name), batch);
  }

  static Method circuit(String name, Circuit circuit, Batch batch) {
    return circuit(name, circuit, batch.closedForm(), problem -> Map.of());
  }

  /** BioWTA when it is given the true weights. Like the other baselines, it is not simulated. */
  static Method knowingWeights(String name, Circuit circuit) {
    return circuit(
        name, circuit.with("rate", 0), true, problem -> Map.of("w", problem.trueWeights()));
  }

  /** A circuit, or its closed form, in which some groups start from weights given from outside. */
  static Method circuit(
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
          if (!closedForm) {
            return new Segmenter(
                StepLoop.labelling(simulation),
                () -> predictors(circuit, simulation::weights),
                () -> false);
          }
          ClosedForm form = Algorithms.closedForm(simulation);
          return computed(
              form, () -> predictors(circuit, g -> form.weights().getOrDefault(g, NO_PREDICTORS)));
        });
  }

  private static Method oracle(String name, Function<Problem, ClosedForm> create) {
    return new Method(name, problem -> computed(create.apply(problem), () -> NO_PREDICTORS));
  }

  private static Segmenter computed(ClosedForm form, Supplier<double[][]> predictors) {
    ToIntFunction<double[]> step =
        sample -> {
          form.step(sample);
          return form.label();
        };
    return new Segmenter(step, predictors, () -> !Double.isFinite(form.output(form.label())));
  }

  private static double[][] predictors(Circuit circuit, Function<String, double[][]> weights) {
    return circuit.inputWidth() == 1
        ? Algorithms.models(circuit, weights).stream().map(rows -> rows[0]).toArray(double[][]::new)
        : NO_PREDICTORS;
  }
}
