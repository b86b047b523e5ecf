package dev.ganglion;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.closedform.ClosedForm;
import dev.ganglion.closedform.ClosedForms;
import dev.ganglion.engine.Backend;
import dev.ganglion.engine.Simulation;
import dev.ganglion.engine.Simulator;
import dev.ganglion.metrics.Scorer;
import dev.ganglion.signal.Dwell;
import dev.ganglion.signal.Generator;
import dev.ganglion.signal.Seeds;
import dev.ganglion.signal.SwitchingArma;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntSupplier;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** A labelled signal that can be built from a rule, spoiled in various ways, and scored. */
public final class TestSignal {
  /** Gives the next value of a channel. */
  public interface Rule {
    /** The noise is standard normal. */
    double next(Past past, int state, int channel, double noise);
  }

  /** The earlier values of a signal, which are 0 before it starts. */
  public interface Past {
    /** A channel, so many samples ago. */
    double at(int channel, int lag);
  }

  private static final int UNSCORED = -1;

  private final double[][] samples;
  private final int[] states;

  private TestSignal(double[][] samples, int[] states) {
    this.samples = samples;
    this.states = states;
  }

  /** The next samples of a generator. */
  public static TestSignal of(Generator generator, int length) {
    double[][] samples = new double[length][generator.channels()];
    return new TestSignal(samples, Arrays.stream(samples).mapToInt(generator::next).toArray());
  }

  /** A signal of the paper's kind. */
  public static TestSignal paper(long seed, int length) {
    return random(2, 1, 3, Dwell.PAPER, seed, length);
  }

  /** Random autoregressive processes on independent channels of variance 1. */
  public static TestSignal random(
      int states, int channels, int order, Dwell dwell, long seed, int length) {
    SwitchingArma law =
        SwitchingArma.random(states, channels, order, 0, SwitchingArma.PAPER_RADIUS, dwell, seed);
    return of(law.start(seed, law.noiseForUnitVariance(seed, length)), length);
  }

  /** Two states that take turns, each following the rule. */
  public static TestSignal following(Rule rule, int channels, Dwell dwell, long seed, int length) {
    int[] states = random(2, 1, 1, dwell, seed, length).states;
    var noise = ZigguratSampler.NormalizedGaussian.of(Seeds.stream(seed, 99));
    double[][] samples = new double[length][channels];
    for (int t = 0; t < length; t++) {
      int now = t;
      Past past = (channel, lag) -> lag > now ? 0 : samples[now - lag][channel];
      Arrays.setAll(samples[t], c -> rule.next(past, states[now], c, noise.sample()));
    }
    return new TestSignal(samples, states);
  }

  /** The mean score on the signals of so many seeds in a row. */
  public static double meanScore(
      Simulator simulator, long firstSeed, int count, LongFunction<TestSignal> signals) {
    return LongStream.range(firstSeed, firstSeed + count)
        .mapToDouble(seed -> signals.apply(seed).score(simulator.start(seed)))
        .average()
        .orElseThrow();
  }

  /** The mean score of BioWTA's closed form, which carries on where its circuit cannot settle. */
  public static double meanBioWtaScore(
      int models, int order, long firstSeed, int count, LongFunction<TestSignal> signals) {
    Circuit circuit = Circuit.shipped("biowta").with("models", models).with("order", order);
    Simulator simulator = Simulator.of(circuit, Backend.INTERPRETED);
    double sum = 0;
    for (long seed = firstSeed; seed < firstSeed + count; seed++) {
      Map<String, double[][]> weights = Map.of("w", simulator.start(seed).weights("w"));
      ClosedForm form = ClosedForms.create("biowta", circuit.parameters(), weights);
      sum += signals.apply(seed).play(form::step, form::label).score();
    }
    return sum / count;
  }

  /** The same states with every value changed. */
  public TestSignal map(DoubleUnaryOperator change) {
    return new TestSignal(
        Arrays.stream(samples)
            .map(sample -> Arrays.stream(sample).map(change).toArray())
            .toArray(double[][]::new),
        states);
  }

  /** One channel alone, with mean 0 and variance 1, as the paper's circuits need it. */
  public TestSignal standardised(int channel) {
    double[] values = Arrays.stream(samples).mapToDouble(sample -> sample[channel]).toArray();
    DescriptiveStatistics statistics = new DescriptiveStatistics(values);
    double mean = statistics.getMean();
    double deviation = statistics.getStandardDeviation();
    return new TestSignal(
        Arrays.stream(values)
            .mapToObj(value -> new double[] {(value - mean) / deviation})
            .toArray(double[][]::new),
        states);
  }

  /** The same signal with a stretch, which is not scored, put in before one of its samples. */
  public TestSignal interrupted(int at, int length, DoubleSupplier values) {
    double[][] longer = new double[samples.length + length][];
    int[] longerStates = new int[longer.length];
    for (int t = 0; t < longer.length; t++) {
      int original = t < at ? t : t - length;
      boolean inserted = t >= at && t < at + length;
      longer[t] = inserted ? new double[samples[0].length] : samples[original];
      longerStates[t] = inserted ? UNSCORED : states[original];
      if (inserted) {
        Arrays.setAll(longer[t], c -> values.getAsDouble());
      }
    }
    return new TestSignal(longer, longerStates);
  }

  /**
   * The samples from last to first, with the states in their old order: labels that mean nothing.
   */
  public TestSignal scrambled() {
    return new TestSignal(
        IntStream.range(0, samples.length)
            .mapToObj(t -> samples[samples.length - 1 - t])
            .toArray(double[][]::new),
        states);
  }

  /** One sample. */
  public double[] sample(int t) {
    return samples[t].clone();
  }

  /** All values, one sample after another. */
  public double[] values() {
    return Arrays.stream(samples).flatMapToDouble(Arrays::stream).toArray();
  }

  /** Scores labels that were given to all samples at once. */
  public Scorer judge(int[] labels) {
    return play(sample -> {}, Arrays.stream(labels).iterator()::nextInt);
  }

  /** The number of different states. */
  public int stateCount() {
    return (int) Arrays.stream(states).filter(state -> state != UNSCORED).distinct().count();
  }

  /** Plays the signal to a simulation, and returns the accuracy on the last fifth. */
  public double score(Simulation simulation) {
    return play(simulation).score();
  }

  /** Plays the signal to a simulation. */
  public Scorer play(Simulation simulation) {
    return play(simulation::step, simulation::label);
  }

  private Scorer play(Consumer<double[]> step, IntSupplier label) {
    Scorer scorer = new Scorer();
    for (int t = 0; t < samples.length; t++) {
      step.accept(samples[t]);
      int given = label.getAsInt();
      if (states[t] != UNSCORED) {
        scorer.add(states[t], given);
      }
    }
    return scorer;
  }
}
