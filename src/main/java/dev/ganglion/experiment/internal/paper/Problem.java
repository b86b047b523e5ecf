package dev.ganglion.experiment.internal.paper;

import dev.ganglion.closedform.ExpectedScore;
import dev.ganglion.experiment.Batch;
import dev.ganglion.experiment.Outcome;
import dev.ganglion.experiment.Reproduction.Case;
import dev.ganglion.metrics.Scorer;
import dev.ganglion.signal.Arma;
import dev.ganglion.signal.Seeds;
import dev.ganglion.signal.SwitchingArma;
import dev.ganglion.signal.Take;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/**
 * One signal to segment.
 *
 * @param seed the seed of the initial weights
 * @param truth the true process of each state; empty for recordings
 * @param noise the standard deviation of their noise; NaN for recordings
 */
record Problem(long seed, Take signal, List<Arma> truth, double noise) {
  /** A signal of variance 1 from a one-channel law. */
  static Problem generated(SwitchingArma law, long seed, long samples) {
    double noise = law.noiseForUnitVariance(seed, samples)[0];
    List<Arma> truth = law.processes().stream().map(state -> state.get(0)).toList();
    return new Problem(seed, new Take(samples, () -> law.start(seed, noise)), truth, noise);
  }

  static Problem recorded(Take signal, long seed) {
    return new Problem(seed, signal, List.of(), Double.NaN);
  }

  /** The cases of each group. More runs or more groups leave the earlier ones as they were. */
  static List<List<Case>> inGroups(
      Batch batch, int groups, int runs, BiFunction<Integer, Long, Case> ofGroupAndSeed) {
    List<Case> cases =
        batch
            .workers()
            .map(
                Math.multiplyExact(groups, runs),
                i ->
                    ofGroupAndSeed.apply(
                        i / runs, Seeds.derive(Seeds.derive(batch.seed(), i / runs), i % runs)));
    return IntStream.range(0, groups)
        .mapToObj(i -> cases.subList(i * runs, (i + 1) * runs))
        .toList();
  }

  /** Runs each method on the signal, and scores it by the measure. */
  Case solve(List<Method> methods, ToDoubleFunction<Scorer> measure) {
    Map<String, Outcome> outcomes = new LinkedHashMap<>();
    methods.forEach(m -> outcomes.put(m.name(), new Evaluation(m, this).run(measure)));
    return new Case(seed, truth, properties(), outcomes);
  }

  double[][] trueWeights() {
    return truth.stream().map(Arma::ar).toArray(double[][]::new);
  }

  /** How far apart two true processes are, and the scores that theory expects from that. */
  private Map<String, Double> properties() {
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
