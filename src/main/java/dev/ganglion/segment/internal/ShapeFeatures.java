package dev.ganglion.segment.internal;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.engine.Probe;
import dev.ganglion.engine.Simulation;
import dev.ganglion.engine.Simulator;
import java.util.Map;

/**
 * Reads the {@code shapes} circuit: how strongly each detector fires, whether it fires, and the
 * level neurons, in that order.
 */
final class ShapeFeatures {
  private static final double FADING = 0.8;
  private static final double LEVEL_WEIGHT = 0.5;
  private static final int MOST_SCALES = 5;

  final double[] values;
  private final Simulation simulation;

  private final Probe strength;
  private final Probe level;

  ShapeFeatures(Simulation simulation) {
    this.simulation = simulation;

    strength = simulation.probe("shape.strength");
    level = simulation.probe("level");
    values = new double[2 * strength.size() + level.size()];
  }

  /** The circuit for a signal, with all the time scales that fit its blocks. */
  static Simulator simulator(Samples samples) {
    double scales = scalesFor(samples.length() / Blocks.count(samples.length()));
    return Simulators.shipped(
        "shapes", Map.of("models", 1.0, "channels", (double) samples.width, "scales", scales));
  }

  /** A window much longer than a block would make neighbouring blocks alike. */
  private static int scalesFor(int blockLength) {
    int scales = 3;
    while (scales < MOST_SCALES && 3 << scales <= blockLength) {
      scales++;
    }
    return scales;
  }

  static int parameter(Circuit circuit, String name) {
    return circuit.parameters().getOrDefault(name, 0.0).intValue();
  }

  int latency() {
    return parameter(simulation.circuit(), "latency");
  }

  void step(double[] sample) {
    simulation.step(sample);
    int detectors = strength.size();
    for (int d = 0; d < detectors; d++) {
      values[d] = strength.get(d);
      values[detectors + d] = values[d] > 0 ? 1 : 0;
    }
    for (int k = 0; k < level.size(); k++) {
      values[2 * detectors + k] = level.get(k);
    }
  }

  /**
   * A factor for each feature, which evens out their noise. Slow scales count a little less, and
   * the level of a drifting channel not at all.
   *
   * @param noise the variance of each feature between nearby blocks
   */
  double[] weights(double[] noise, int blockLength, Scaling scaling) {
    int scales = parameter(simulation.circuit(), "scales");
    int shapes = 2 * strength.size();
    int perStream = strength.size() / scales / scaling.channels().size();
    // Features of one kind and scale form a family. The levels are the last one.
    int[] family = new int[noise.length];
    double[] typical = new double[2 * scales + 1];
    for (int f = 0; f < noise.length; f++) {
      family[f] = f < shapes ? f / strength.size() * scales + f / perStream % scales : 2 * scales;
      typical[family[f]] +=
          noise[f] / (f < shapes ? (double) strength.size() / scales : level.size());
    }
    double[] weights = new double[noise.length];
    double total = 0;
    for (int f = 0; f < noise.length; f++) {
      int scale = family[f] % scales;
      double importance;
      if (f < shapes) {
        importance = scale < scalesFor(blockLength) ? Math.pow(FADING, scale) : 0;
        total += importance * importance;
      } else {
        int channel = (f - shapes) * scaling.channels().size() / level.size();
        importance =
            LEVEL_WEIGHT
                * Math.sqrt(total / level.size())
                * scaling.channels().get(channel).steadiness();
      }
      weights[f] = importance / Math.sqrt(noise[f] + typical[family[f]] + 1e-12);
    }
    return weights;
  }
}
