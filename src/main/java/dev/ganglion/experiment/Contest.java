package dev.ganglion.experiment;

import dev.ganglion.engine.SimulationException;
import dev.ganglion.experiment.Reproduction.Case;
import dev.ganglion.metrics.Confusion;
import dev.ganglion.metrics.Curve;
import dev.ganglion.metrics.Scorer;
import dev.ganglion.metrics.WeightError;
import dev.ganglion.signal.Arma;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * Runs several methods on one signal, a block at a time, so that the signal is never held whole.
 */
final class Contest {
  private static final int BLOCK = Scorer.WINDOW_STEP;
  private static final int MOST_WEIGHT_POINTS = 1000;

  private final Problem problem;
  private final ToDoubleFunction<Scorer> measure;
  private final double[][] trueWeights;
  private final double[][] samples;
  private final int[] states = new int[BLOCK];
  private final long weightSpacing;

  private Contest(Problem problem, ToDoubleFunction<Scorer> measure) {
    this.measure = measure;
    this.problem = problem;
    trueWeights = problem.trueWeights();
    samples = new double[BLOCK][problem.signal().channels()];
    weightSpacing = BLOCK * (1 + problem.samples() / BLOCK / MOST_WEIGHT_POINTS);
  }

  static Case run(Problem problem, List<Method> methods) {
    return run(problem, methods, Scorer::score);
  }

  /** Runs the methods, and takes another measure than the paper's as their score. */
  static Case run(Problem problem, List<Method> methods, ToDoubleFunction<Scorer> measure) {
    return new Contest(problem, measure).run(methods);
  }

  private Case run(List<Method> methods) {
    List<Entrant> entrants = methods.stream().map(Entrant::new).toList();
    for (long start = 0; start < problem.samples(); start += BLOCK) {
      int length = (int) Math.min(BLOCK, problem.samples() - start);
      for (int t = 0; t < length; t++) {
        states[t] = problem.signal().next(samples[t]);
      }
      for (Entrant entrant : entrants) {
        entrant.play(start, length);
      }
    }
    Map<String, Outcome> outcomes = new LinkedHashMap<>();
    entrants.forEach(entrant -> outcomes.put(entrant.name, entrant.outcome()));
    return new Case(problem.seed(), problem.truth(), problem.properties(), outcomes);
  }

  private final class Entrant {
    private final String name;
    private final Segmenter segmenter;
    private final Scorer scorer = new Scorer();
    private final Confusion lastTenth = new Confusion();
    private final List<Double> weightErrors = new ArrayList<>();
    private boolean diverged;

    Entrant(Method method) {
      name = method.name();
      segmenter = method.start().apply(problem);
    }

    void play(long start, int length) {
      if (start % weightSpacing == 0) {
        double error = weightError();
        if (!Double.isNaN(error)) {
          weightErrors.add(error);
        }
      }
      long tenthStart = problem.samples() - problem.samples() / 10 - start;
      for (int t = 0; t < length; t++) {
        int label = diverged ? 0 : label(samples[t]);
        scorer.add(states[t], label);
        if (t >= tenthStart) {
          lastTenth.add(states[t], label);
        }
      }
      diverged |= segmenter.hasDiverged();
    }

    Outcome outcome() {
      return new Outcome(
          measure.applyAsDouble(scorer),
          scorer.convergence(),
          lastTenth.asymmetry(),
          weightError(),
          scorer.rolling(),
          new Curve(weightSpacing, weightErrors),
          diverged ? List.of() : Arrays.stream(segmenter.predictors()).map(Arma::new).toList(),
          diverged);
    }

    private int label(double[] sample) {
      try {
        return segmenter.label(sample);
      } catch (SimulationException failure) {
        diverged = true;
        return 0;
      }
    }

    private double weightError() {
      return diverged ? Double.NaN : WeightError.of(segmenter.predictors(), trueWeights);
    }
  }
}
