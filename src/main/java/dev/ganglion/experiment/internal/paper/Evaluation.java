package dev.ganglion.experiment.internal.paper;

import dev.ganglion.engine.SimulationException;
import dev.ganglion.experiment.Outcome;
import dev.ganglion.experiment.internal.Playback;
import dev.ganglion.experiment.internal.StepLoop;
import dev.ganglion.metrics.Confusion;
import dev.ganglion.metrics.Curve;
import dev.ganglion.metrics.Scorer;
import dev.ganglion.metrics.WeightError;
import dev.ganglion.signal.Arma;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** One method on one signal, with the measures that the paper's figures need. */
final class Evaluation {
  private static final int CHECK_EVERY = Scorer.WINDOW_STEP;
  private static final int MOST_WEIGHT_POINTS = 1000;

  private final Problem problem;
  private final Method.Segmenter segmenter;
  private final Playback signal;
  private final long length;
  private final long weightSpacing;
  private final Confusion lastTenth = new Confusion();
  private final List<Double> weightErrors = new ArrayList<>();
  private long time;
  private boolean diverged;

  Evaluation(Method method, Problem problem) {
    this.problem = problem;
    segmenter = method.start().apply(problem);
    signal = new Playback(problem.signal());
    length = problem.signal().length();
    weightSpacing = CHECK_EVERY * (1 + length / CHECK_EVERY / MOST_WEIGHT_POINTS);
  }

  Outcome run(ToDoubleFunction<Scorer> measure) {
    Scorer scorer = new Scorer();
    StepLoop.run(signal, new double[signal.width()], this::label, scorer, () -> time++);
    diverged |= segmenter.diverged().getAsBoolean();
    return new Outcome(
        measure.applyAsDouble(scorer),
        scorer.convergence(),
        lastTenth.asymmetry(),
        weightError(),
        scorer.rolling(),
        new Curve(weightSpacing, weightErrors.stream().filter(error -> !error.isNaN()).toList()),
        diverged ? List.of() : Arrays.stream(segmenter.predictors().get()).map(Arma::new).toList(),
        diverged);
  }

  private int label(double[] sample) {
    if (time % CHECK_EVERY == 0) {
      diverged |= time > 0 && segmenter.diverged().getAsBoolean();
      if (time % weightSpacing == 0) {
        weightErrors.add(weightError());
      }
    }
    int label = 0;
    try {
      label = diverged ? 0 : segmenter.step().applyAsInt(sample);
    } catch (SimulationException failure) {
      diverged = true;
    }
    if (time >= length - length / 10) {
      lastTenth.add(signal.truth(), label);
    }
    return label;
  }

  private double weightError() {
    return diverged
        ? Double.NaN
        : WeightError.of(segmenter.predictors().get(), problem.trueWeights());
  }
}
