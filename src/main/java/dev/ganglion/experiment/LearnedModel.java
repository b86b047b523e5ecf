package dev.ganglion.experiment;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.engine.Simulation;
import dev.ganglion.signal.Arma;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The autoregression that a circuit has learned for one state.
 *
 * @param coefficients by predicted channel, then by predicting channel, then by lag
 * @param poles those of all the channels together, largest first
 */
public record LearnedModel(List<Double> coefficients, List<Arma.Root> poles) {
  /** The time to find them grows with the cube of their number. */
  private static final int MOST_POLES = 200;

  static List<LearnedModel> of(Simulation simulation, Circuit.Predictors predictors) {
    int channels = Math.max(1, simulation.circuit().inputWidth());
    long lags = 1 + (predictors.order() - 1L) * predictors.lagStep();
    if (lags > MOST_POLES / channels) {
      return List.of();
    }
    double[][] weights = simulation.weights(predictors.synapses());
    List<LearnedModel> models = new ArrayList<>();
    for (int first = 0; first + channels <= weights.length; first += channels) {
      double[][] rows =
          Arrays.stream(weights, first, first + channels)
              .map(row -> byLag(row, channels, (int) lags, predictors))
              .toArray(double[][]::new);
      models.add(
          new LearnedModel(
              Arrays.stream(rows).flatMapToDouble(Arrays::stream).boxed().toList(),
              Arma.poles(rows)));
    }
    return models;
  }

  /** A lag that the circuit skips has the coefficient 0. */
  private static double[] byLag(double[] row, int channels, int lags, Circuit.Predictors layout) {
    int order = layout.order();
    double[] coefficients = new double[channels * lags];
    for (int k = 0; k < Math.min(row.length, (long) channels * order); k++) {
      coefficients[k / order * lags + k % order * layout.lagStep()] += row[k];
    }
    return coefficients;
  }
}
