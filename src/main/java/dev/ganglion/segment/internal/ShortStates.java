package dev.ganglion.segment.internal;

import dev.ganglion.engine.Checkpoint;
import dev.ganglion.engine.Simulation;
import dev.ganglion.engine.Simulator;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Looks for states that are short and recur often, with the {@code adaptive} circuit. */
final class ShortStates {
  /** A shorter signal is played again, and of a longer one only excerpts are learned from. */
  static final int FEWEST_STEPS = 20_000;

  private static final int MOST_STEPS = 100_000;
  private static final int EXCERPTS = 20;
  private static final double PENALTY = 4;

  /** Briefer or rarer stretches are mostly parts of one waveform. */
  private static final int LEAST_MEAN_LENGTH = 50;

  private static final int FEWEST_SEGMENTS_A_STATE = 5;

  /**
   * Any further model fits real sounds a little better, so it must raise the persistence by this
   * factor.
   */
  private static final double LEAST_GROWTH = 1.12;

  private final Samples samples;
  private final int shortest;
  private final long seed;
  private final Runnable stepped;
  private final int[] sound;

  /** 1 if there is enough silence to be a state, and else 0. */
  private final int silences;

  /** The log-likelihood that a further state must gain. */
  private final double enough;

  ShortStates(Samples samples, int shortest, long seed, Runnable stepped) {
    this.samples = samples;
    this.shortest = shortest;
    this.seed = seed;
    this.stepped = stepped;
    sound = IntStream.range(0, samples.length()).filter(t -> !samples.isSilent(t)).toArray();
    silences = sound.length < 0.99 * samples.length() ? 1 : 0;
    enough = 20 + 0.005 * sound.length;
  }

  /** Tells whether a silence is long enough to be taken for a long state, which hides the rest. */
  boolean hasLongSilence() {
    return IntStream.rangeClosed(0, sound.length)
        .anyMatch(
            k ->
                (k < sound.length ? sound[k] : samples.length()) - (k > 0 ? sound[k - 1] : 0)
                    > samples.length() / 40 + 1);
  }

  /** Finds the wanted number of states, or adds states while each gains enough if that is 0. */
  Optional<Search.Finding> find(int wanted, double leastStrength) {
    int models = Math.max(wanted, 2) - silences;
    if (samples.length() < LEAST_MEAN_LENGTH * FEWEST_SEGMENTS_A_STATE * Math.max(wanted, 2)) {
      return Optional.empty();
    }
    Simulator simulator = compile(models);
    Labelling best = label(simulator, seed);
    if (silences == 0 && (best.persistence() < leastStrength * enough || !isCredible(calm(best)))) {
      return Optional.empty();
    }
    best = better(best, label(simulator, seed + 1)); // A run may settle into a wrong split.
    while (wanted == 0 && ++models <= Search.MOST_FOUND) {
      simulator = compile(models);
      Labelling more = better(label(simulator, seed), label(simulator, seed + 1));
      if (more.score - best.score < enough
          || more.persistence() < LEAST_GROWTH * best.persistence()) {
        break;
      }
      best = more;
    }
    Labelling calm = calm(best);
    return isCredible(calm) && best.persistence() >= leastStrength * enough
        ? Optional.of(new Search.Finding(calm, best.persistence() / enough))
        : Optional.empty();
  }

  private static Labelling better(Labelling first, Labelling second) {
    return second.score > first.score ? second : first;
  }

  private boolean isCredible(Labelling labelling) {
    int segments = labelling.segments();
    Recurrence recurrence = Recurrence.of(labelling.labels);
    return segments >= FEWEST_SEGMENTS_A_STATE * labelling.model.states()
        && segments <= samples.length() / LEAST_MEAN_LENGTH
        && !recurrence.isRhythmOf(samples)
        && !recurrence.isBursty();
  }

  /**
   * Where states differ much, a brief misfit gains much too. So a switch costs as much as it can
   * while that stays a small share of what the average segment gains.
   */
  private Labelling calm(Labelling labelling) {

    double ofSilence =
        PredictorModel.SILENT_EVIDENCE * silences * (samples.length() - sound.length);
    for (double penalty = 10 * PENALTY; penalty > 1.2 * PENALTY; penalty /= 1.5) {
      Labelling calm = labelling.withPenalty(penalty);
      if (penalty <= 0.15 * (calm.gain() - ofSilence) / calm.segments()) {
        return calm;
      }
    }
    return labelling;
  }

  private Simulator compile(double models) {
    double channels = samples.width;
    double order = channels == 1 ? 8 : 4;
    return Simulators.shipped(
        "adaptive", Map.of("channels", channels, "models", models, "order", order));
  }

  private Labelling label(Simulator simulator, long ownSeed) {
    int states = ShapeFeatures.parameter(simulator.circuit(), "models") + silences;
    StateModel model =
        new PredictorModel(simulator, learn(simulator.start(ownSeed)), states, PENALTY);
    return new Labelling(model, samples, shortest, stepped);
  }

  private Checkpoint learn(Simulation simulation) {
    int steps = Math.max(FEWEST_STEPS, Math.min(MOST_STEPS, sound.length));
    long gap = Math.max(0, sound.length - steps) / EXCERPTS;
    double[] sample = new double[samples.width];
    for (int step = 0; step < steps; step++) {
      int t = sound[(int) ((step + gap * (step / (MOST_STEPS / EXCERPTS))) % sound.length)];
      System.arraycopy(samples.values, t * samples.width, sample, 0, samples.width);
      simulation.step(sample);
      stepped.run();
    }
    return simulation.checkpoint();
  }
}
