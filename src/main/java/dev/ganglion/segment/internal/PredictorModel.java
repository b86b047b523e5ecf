package dev.ganglion.segment.internal;

import dev.ganglion.engine.Checkpoint;
import dev.ganglion.engine.Probe;
import dev.ganglion.engine.Simulation;
import dev.ganglion.engine.Simulator;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * Short states: the log-likelihoods of the {@code adaptive} circuit's predictors, frozen after
 * learning. The circuit sleeps through silence, which may be one more state, the last.
 */
record PredictorModel(Simulator simulator, Checkpoint checkpoint, int states, double penalty)
    implements StateModel {
  /** So many equal samples in a row are silence, as in the circuit. */
  static final int SILENT_AFTER = 16;

  static final double SILENT_EVIDENCE = 5;

  @Override
  public StateModel withPenalty(double other) {
    return new PredictorModel(simulator, checkpoint, states, other);
  }

  @Override
  public int latency() {
    return 0;
  }

  @Override
  public int stretch() {
    return SILENT_AFTER;
  }

  @Override
  public UnaryOperator<double[]> start() {
    Simulation simulation = simulator.resume(checkpoint);
    simulation.setLearning(false);
    Probe cost = simulation.probe("evidence.cost");
    double[] evidence = new double[states];
    double[] last = new double[simulator.circuit().inputWidth()];
    int[] still = {0};
    return sample -> {
      still[0] = Arrays.equals(sample, last) ? Math.min(still[0] + 1, SILENT_AFTER) : 0;
      System.arraycopy(sample, 0, last, 0, last.length);
      boolean silent = still[0] == SILENT_AFTER;
      if (!silent) {
        simulation.step(sample);
      }
      double best = Double.NEGATIVE_INFINITY;
      for (int k = 0; k < cost.size(); k++) {
        evidence[k] = silent ? 0 : -cost.get(k);
        best = Math.max(best, evidence[k]);
      }
      if (states > cost.size()) {
        // The first equal samples join a silence that follows, but are too few to make one.
        evidence[states - 1] = best + (still[0] == 0 ? -100 : silent ? SILENT_EVIDENCE : 0.3);
      }
      return evidence;
    };
  }
}
