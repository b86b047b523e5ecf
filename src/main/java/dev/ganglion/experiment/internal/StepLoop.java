package dev.ganglion.experiment.internal;

import dev.ganglion.engine.Simulation;
import dev.ganglion.metrics.Scorer;
import dev.ganglion.signal.SignalSource;
import dev.ganglion.signal.Take;
import java.util.concurrent.CancellationException;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** The one loop that takes a signal through a circuit or an algorithm, and scores the labels. */
public final class StepLoop {
  private StepLoop() {}

  /**
   * Runs to the end of the signal. A sample whose true state is unknown is not scored.
   *
   * @param step takes a sample and returns its label
   * @param scorer is null if the labels mean nothing
   */
  public static void run(
      SignalSource signal,
      double[] sample,
      ToIntFunction<double[]> step,
      @Nullable Scorer scorer,
      Runnable afterStep) {
    while (signal.next(sample)) {
      int label = step.applyAsInt(sample);
      if (scorer != null && signal.truth() >= 0) {
        scorer.add(signal.truth(), label);
      }
      afterStep.run();
      if (Thread.interrupted()) { // Asking clears the flag, which would close the files to be kept.
        throw new CancellationException("the run was interrupted");
      }
    }
  }

  /** The scores of the labels that {@code step} gives to a take. */
  public static Scorer score(Take take, ToIntFunction<double[]> step) {
    Playback signal = new Playback(take);
    Scorer scorer = new Scorer();
    run(signal, new double[signal.width()], step, scorer, () -> {});
    return scorer;
  }

  /** The step of a simulation whose circuit has an output. */
  public static ToIntFunction<double[]> labelling(Simulation simulation) {
    return sample -> {
      simulation.step(sample);
      return simulation.label();
    };
  }
}
