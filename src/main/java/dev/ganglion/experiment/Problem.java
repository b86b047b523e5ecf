package dev.ganglion.experiment;

import dev.ganglion.closedform.ExpectedScore;
import dev.ganglion.signal.Arma;
import dev.ganglion.signal.Generator;
import dev.ganglion.signal.SwitchingArma;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.util.MathArrays;

/**
 * One signal to segment, which can be played once.
 *
 * @param seed the seed of the initial weights
 * @param truth the true process of each state; empty for recordings
 * @param noise the standard deviation of their noise; NaN for recordings
 */
record Problem(long seed, Generator signal, long samples, List<Arma> truth, double noise) {
  /** A signal of variance 1 from a one-channel law. */
  static Problem generated(SwitchingArma law, long seed, long samples) {
    double noise = law.noiseForUnitVariance(seed, samples)[0];
    List<Arma> truth = law.processes().stream().map(state -> state.get(0)).toList();
    return new Problem(seed, law.start(seed, noise), samples, truth, noise);
  }

  static Problem recorded(Generator signal, long seed, long samples) {
    return new Problem(seed, signal, samples, List.of(), Double.NaN);
  }

  double[][] trueWeights() {
    return truth.stream().map(Arma::ar).toArray(double[][]::new);
  }

  /** How far apart two true processes are, and the scores that theory expects from that. */
  Map<String, Double> properties() {
    Map<String, Double> properties = new LinkedHashMap<>();
    if (truth.size() == 2) {
      double separation = MathArrays.distance(truth.get(0).ar(), truth.get(1).ar()) / noise;
      properties.put("separation", separation);
      properties.put("printed", ExpectedScore.printed(separation));
      properties.put("corrected", ExpectedScore.corrected(separation));
    }
    return properties;
  }
}
