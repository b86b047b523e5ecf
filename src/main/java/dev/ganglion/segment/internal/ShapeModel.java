package dev.ganglion.segment.internal;

import dev.ganglion.engine.Checkpoint;
import dev.ganglion.engine.Simulator;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Long states: a linear read-out of the {@code shapes} circuit, averaged twice over a stretch.
 *
 * @param readout a row for each state, with a weight for each feature and then a constant
 */
record ShapeModel(
    Simulator simulator, long seed, List<double[]> readout, int stretch, double penalty)
    implements StateModel {
  @Override
  public int states() {
    return readout.size();
  }

  @Override
  public int latency() {
    return ShapeFeatures.parameter(simulator.circuit(), "latency") + stretch - 1;
  }

  @Override
  public StateModel withPenalty(double other) {
    return new ShapeModel(simulator, seed, readout, stretch, other);
  }

  @Override
  public UnaryOperator<double[]> start() {
    double[] evidence = new double[states()];
    if (states() == 1) {
      return sample -> evidence;
    }
    ShapeFeatures features = new ShapeFeatures(simulator.start(seed));
    MovingAverage once = new MovingAverage(stretch, states());
    MovingAverage twice = new MovingAverage(stretch, states());
    int width = features.values.length;
    double[][] weights = readout.toArray(double[][]::new);
    return sample -> {
      features.step(sample);
      Arrays.setAll(evidence, k -> weights[k][width]);
      for (int f = 0; f < width; f++) {
        if (features.values[f] != 0) {
          for (int k = 0; k < evidence.length; k++) {
            evidence[k] += weights[k][f] * features.values[f];
          }
        }
      }
      once.replace(evidence);
      twice.replace(evidence);
      // A burst that is unlike any state must not outweigh its surroundings.
      Arrays.setAll(evidence, k -> Math.max(-0.25, Math.min(1.25, evidence[k])));
      return evidence;
    };
  }

  @Override
  public Checkpoint checkpoint() {
    return simulator
        .start(seed)
        .checkpoint()
        .with("readout", readout.stream().flatMapToDouble(Arrays::stream).toArray());
  }

  private static final class MovingAverage {
    private final double[][] past;
    private final double[] sums;
    private int oldest;

    MovingAverage(int length, int width) {
      past = new double[length][width];
      sums = new double[width];
    }

    /** Takes the next values, and puts their averages in their place. */
    void replace(double[] values) {
      for (int k = 0; k < sums.length; k++) {
        sums[k] += values[k] - past[oldest][k];
        past[oldest][k] = values[k];
        values[k] = sums[k] / past.length;
      }
      oldest = (oldest + 1) % past.length;
    }
  }
}
