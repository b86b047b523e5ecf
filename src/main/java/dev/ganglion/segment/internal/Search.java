package dev.ganglion.segment.internal;

import dev.ganglion.engine.Simulator;
import java.util.List;

/** Looks for long states with {@code shapes} and short ones with {@code adaptive}, and chooses. */
public final class Search {
  /** The most states that can be asked for. */
  public static final int MOST_STATES = 40;

  static final int FEWEST_SAMPLES = 60;

  static final int MOST_FOUND = 12;

  /** A separation that about 98 in 100 signals with one state stay below. It is a strength of 1. */
  private static final double CHANCE = 6.2;

  /** A strength beyond which more makes no difference. */
  private static final double CERTAIN = 4;

  /** A strength that chance hardly ever gives. */
  private static final double CLEAR = 1.5;

  /** Few long segments of this strength need no search for short states. */
  private static final double BEYOND_DOUBT = 3;

  /** The strength that short states need if states were asked for and no long ones are found. */
  private static final double LAST_RESORT = 0.3;

  private static final int SHORTEST_PIECE = 5;

  /**
   * A labelling and how far to believe it.
   *
   * @param strength the evidence that its states differ, where 1 is more than chance mostly gives
   */
  record Finding(Labelling labelling, double strength) {}

  /** Long states. The greatest strength is that of any number of states that was tried. */
  private record Proposal(
      int blockLength,
      Similarity similarity,
      Partition partition,
      double strength,
      double greatest) {}

  private final Samples samples;
  private final Scaling scaling;
  private final int wanted;
  private final int shortest;
  private final long seed;
  private final Runnable stepped;

  /** The wanted number of states is 0 if it is to be found. */
  Search(Samples samples, Scaling scaling, int wanted, int shortest, long seed, Runnable stepped) {
    this.samples = samples;
    this.scaling = scaling;
    this.wanted = wanted;
    this.shortest = shortest;
    this.seed = seed;
    this.stepped = stepped;
  }

  Finding find() {
    Simulator simulator = ShapeFeatures.simulator(samples);
    ShapeFeatures features = new ShapeFeatures(simulator.start(seed));
    StateModel model =
        new ShapeModel(simulator, seed, List.of(new double[features.values.length + 1]), 1, 1);
    if (wanted == 1 || samples.length() < FEWEST_SAMPLES) {
      return new Finding(label(model), wanted == 1 ? 0 : 1);
    }
    Proposal chosen = propose(features);
    if (chosen.partition.states > 1 && (wanted > 0 || chosen.strength >= 1)) {
      // The weaker the states, the longer a segment must be to be believed.
      double penalty = chosen.blockLength * Math.max(1, CERTAIN / Math.max(1, chosen.greatest));
      model =
          new ShapeModel(
              simulator,
              seed,
              List.of(chosen.similarity.readout(chosen.partition)),
              chosen.blockLength,
              penalty);
    }
    Finding slow = new Finding(label(model), chosen.strength);
    ShortStates brief = new ShortStates(samples, shortest, seed, stepped);
    if (chosen.greatest > BEYOND_DOUBT
        && slow.labelling.segments() <= 2 * model.states()
        && !brief.hasLongSilence()) {
      return slow;
    }

    return brief
        .find(wanted, wanted > 0 && chosen.greatest < 1 ? LAST_RESORT : 1)
        .filter(found -> outweighs(found, chosen))
        .orElse(slow);
  }

  /** Labels the samples, with a lower penalty if a state would else be lost. */
  private Labelling label(StateModel model) {
    Labelling labelling = new Labelling(model, samples, shortest, stepped);
    for (int round = 0; round < 3 && labelling.order().length < model.states(); round++) {
      labelling = labelling.withPenalty(labelling.model.penalty() / 2);
    }
    return labelling;
  }

  /** Real waveforms are full of brief events, so short states win only on good grounds. */
  private static boolean outweighs(Finding brief, Proposal slow) {
    Labelling labelling = brief.labelling;
    boolean many = labelling.segments() >= 10 * labelling.model.states();
    // A few segments of predictors are no reason to merge long states that differ clearly.
    boolean merges =
        !many && slow.strength >= CLEAR && labelling.model.states() < slow.partition.states;
    return (many && slow.greatest < CLEAR)
        || (!merges
            && brief.strength > 2 * slow.greatest
            && Recurrence.of(labelling.labels).isOrderly());
  }

  /** Plays the signal to the circuit, and takes the longest blocks unless finer ones do better. */
  private Proposal propose(ShapeFeatures features) {
    List<Blocks> ladder = Blocks.ladder(samples.length(), features.values.length);
    samples.play(
        features.latency(),
        features::step,
        t -> {
          ladder.forEach(blocks -> blocks.add(t, features.values));
          stepped.run();
        });
    Proposal chosen = propose(ladder.get(0), features);
    for (Blocks blocks : ladder.subList(1, ladder.size())) {
      Proposal finer = propose(blocks, features);
      // Excerpts differ from each other anyway, so finer blocks must find switches within them.
      if (finer.partition.segments() > 2 * Blocks.EXCERPTS
          && finer.strength > CLEAR * Math.max(1, chosen.greatest)) {
        chosen = finer;
      }
    }
    return chosen;
  }

  /** The partition into the wanted states, or else into as many as differ clearly. */
  private Proposal propose(Blocks blocks, ShapeFeatures features) {
    Similarity similarity =
        new Similarity(blocks, noise -> features.weights(noise, blocks.length, scaling));
    int count = blocks.means.length;
    int piece =
        Math.min(
            Math.max(SHORTEST_PIECE, shortest / blocks.length),
            Math.max(1, count / Math.max(1, wanted)));
    double[][] heldOut = similarity.heldOut();
    Partition chosen = new Partition(new int[count]);
    double strength = 0;
    double greatest = 0;
    double best = 0;
    for (Partition partition :
        Partitions.best(similarity.whitened(), wanted > 0 ? wanted : MOST_FOUND, piece)) {
      boolean phases = Recurrence.of(partition.labels).isRhythm(blocks.length);
      double own = phases ? 0 : partition.separation(heldOut) / CHANCE;
      // The closest of more states always differ less, so only a steep fall speaks against them.
      double appeal = own < 1 ? own : Math.min(own, CERTAIN) * partition.states * partition.states;
      if (wanted > 0 || appeal > best) {
        chosen = partition;
        strength = own;
        best = appeal;
      }
      greatest = Math.max(greatest, own);
    }
    return new Proposal(blocks.length, similarity, chosen, strength, greatest);
  }
}
