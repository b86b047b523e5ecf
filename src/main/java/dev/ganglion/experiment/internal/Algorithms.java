package dev.ganglion.experiment.internal;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.closedform.ClosedForm;
import dev.ganglion.closedform.ClosedForms;
import dev.ganglion.engine.Simulation;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Links a circuit to the algorithm that it computes, and to the models that both learn. */
public final class Algorithms {
  private static final long MOST_MATRIX_ENTRIES = 10_000_000;

  /** The time to find a model's poles grows with the cube of their number. */
  private static final int MOST_POLES = 200;

  private Algorithms() {}

  /** Starts the closed form that a circuit names, from the simulation's present weights. */
  public static ClosedForm closedForm(Simulation simulation) {
    Circuit circuit = simulation.circuit();
    Map<String, double[][]> matrices = new LinkedHashMap<>();
    for (Synapses group : circuit.synapses()) {
      long rows = circuit.population(group.to().population()).size();
      if (rows * circuit.population(group.from().population()).size() <= MOST_MATRIX_ENTRIES) {
        matrices.put(group.name(), simulation.weights(group.name()));
      }
    }
    try {
      return ClosedForms.create(circuit.closedForm().orElseThrow(), circuit.parameters(), matrices);
    } catch (InputException e) {
      throw new InputException(circuit.source() + ": closedForm: " + e.getMessage());
    }
  }

  /**
   * The autoregressive models in a circuit's predictors; none without any, or past 200 poles. A
   * model has a row for each predicted channel, which runs by predicting channel and then by lag. A
   * lag that the circuit skips has the coefficient 0.
   *
   * @param weights gives a synapse group's matrix
   */
  public static List<double[][]> models(Circuit circuit, Function<String, double[][]> weights) {
    Circuit.Predictors layout = circuit.predictors().orElse(null);
    int channels = Math.max(1, circuit.inputWidth());
    if (layout == null || (layout.order() - 1L) * layout.lagStep() >= MOST_POLES / channels) {
      return List.of();
    }
    int order = layout.order();
    int lags = 1 + (order - 1) * layout.lagStep();
    double[][] rows = weights.apply(layout.synapses());
    double[][][] models = new double[rows.length / channels][channels][channels * lags];
    for (int row = 0; row < models.length * channels; row++) {
      double[] coefficients = models[row / channels][row % channels];
      for (int k = 0; k < Math.min(rows[row].length, (long) channels * order); k++) {
        coefficients[k / order * lags + k % order * layout.lagStep()] += rows[row][k];
      }
    }
    return List.of(models);
  }
}
