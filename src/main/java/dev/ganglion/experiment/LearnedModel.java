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
    if ((long) channels * predictors.order() > MOST_POLES) {
      return List.of();
    }
    double[][] weights = simulation.weights(predictors.synapses());
    List<LearnedModel> models = new ArrayList<>();
    for (int first = 0; first + channels <= weights.length; first += channels) {
      double[][] rows =
          Arrays.stream(weights, first, first + channels)
              .map(row -> Arrays.copyOf(row, channels * predictors.order()))
              .toArray(double[][]::new);
      models.add(
          new LearnedModel(
              Arrays.stream(rows).flatMapToDouble(Arrays::stream).boxed().toList(),
              Arma.poles(rows)));
    }
    return models;
  }
}
