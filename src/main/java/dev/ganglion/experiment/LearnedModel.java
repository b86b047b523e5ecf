package dev.ganglion.experiment;

import dev.ganglion.signal.Arma;
import java.util.Arrays;
import java.util.List;

/**
 * The autoregression that a circuit has learned for one state.
 *
 * @param coefficients by predicted channel, then by predicting channel, then by lag
 * @param poles those of all the channels together, largest first
 */
public record LearnedModel(List<Double> coefficients, List<Arma.Root> poles) {
  static LearnedModel of(double[][] rows) {
    return new LearnedModel(
        Arrays.stream(rows).flatMapToDouble(Arrays::stream).boxed().toList(), Arma.poles(rows));
  }
}
