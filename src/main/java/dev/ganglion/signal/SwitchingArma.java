package dev.ganglion.signal;

import dev.ganglion.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * A law for signals that switch between ARMA processes. The channels switch together, have
 * independent noise, and keep their history across a switch.
 *
 * @param processes for each state, one process a channel
 */
public record SwitchingArma(List<List<Arma>> processes, Dwell dwell) {
  /** The radius of the disc from which the paper draws its poles. */
  public static final double PAPER_RADIUS = 0.95;

  /** The length of the paper's signals. */
  public static final int PAPER_SAMPLES = 200_000;

  private static final int PROCESSES = 0;
  private static final int STATES = 1;
  private static final int NOISE = 2;

  /** Checks that there is a state, and that all states have the same channels. */
  public SwitchingArma {
    processes = processes.stream().map(List::copyOf).toList();
    if (processes.stream().mapToInt(List::size).distinct().count() != 1
        || processes.get(0).isEmpty()) {
      throw new InputException("a signal needs states that each have one process a channel");
    }
  }

  /** The paper's law: two random AR(3) processes on one channel. */
  public static SwitchingArma paper(long seed) {
    return random(2, 1, 3, 0, PAPER_RADIUS, Dwell.PAPER, seed);
  }

  /** Draws each process's poles and zeros uniformly from the disc of the given radius. */
  public static SwitchingArma random(
      int states, int channels, int poles, int zeros, double radius, Dwell dwell, long seed) {
    UniformRandomProvider random = Seeds.stream(seed, PROCESSES);
    return new SwitchingArma(
        Stream.generate(
                () ->
                    Stream.generate(() -> Arma.random(poles, zeros, radius, random))
                        .limit(channels)
                        .toList())
            .limit(states)
            .toList(),
        dwell);
  }

  /** The number of channels. */
  public int channels() {
    return processes.get(0).size();
  }

  /** The AR coefficients of a channel, one row a state. */
  public double[][] weights(int channel) {
    return processes.stream().map(state -> state.get(channel).ar()).toArray(double[][]::new);
  }

  /** Starts a signal from rest. The noise's standard deviation is given for each channel. */
  public Generator start(long seed, double... noise) {
    if (noise.length != channels()) {
      throw new IllegalArgumentException(channels() + " channels, " + noise.length + " noises");
    }
    double[] scales = noise.clone();
    Arma[][] byState = processes.stream().map(s -> s.toArray(Arma[]::new)).toArray(Arma[][]::new);
    StateSequence states = new StateSequence(byState.length, dwell, Seeds.stream(seed, STATES));
    ContinuousSampler gaussian = ZigguratSampler.NormalizedGaussian.of(Seeds.stream(seed, NOISE));
    List<Arma> all = processes.stream().flatMap(List::stream).toList();
    int poles = all.stream().mapToInt(arma -> arma.ar().length).max().orElseThrow();
    int zeros = all.stream().mapToInt(arma -> arma.ma().length).max().orElseThrow();
    double[][] pastOutput = new double[noise.length][poles];
    double[][] pastNoise = new double[noise.length][zeros];
    return new Generator() {
      @Override
      public int channels() {
        return scales.length;
      }

      @Override
      public int next(double[] sample) {
        int state = states.next();
        for (int c = 0; c < scales.length; c++) {
          double kick = scales[c] * gaussian.sample();
          sample[c] = byState[state][c].advance(pastOutput[c], pastNoise[c], kick);
          if (!Double.isFinite(sample[c])) {
            throw UnitVariance.overflow();
          }
        }
        return state;
      }
    };
  }

  /** The noise with which the first samples from this seed have variance 1 on each channel. */
  public double[] noiseForUnitVariance(long seed, long samples) {
    double[] noise = new double[channels()];
    Arrays.fill(noise, 1);
    return UnitVariance.gains(start(seed, noise), samples);
  }

  /** A signal with variance 1 on each channel. */
  public Take take(long seed, long samples) {
    double[] noise = noiseForUnitVariance(seed, samples);
    return new Take(samples, () -> start(seed, noise));
  }
}
