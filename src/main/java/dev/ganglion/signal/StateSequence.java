package dev.ganglion.signal;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.apache.commons.rng.sampling.distribution.GeometricSampler;

/** A semi-Markov chain that starts anywhere and moves to any other state with equal chance. */
final class StateSequence {
  private final int states;
  private final Dwell dwell;
  private final UniformRandomProvider random;
  private final DiscreteSampler overstay;
  private int state = -1;
  private long remaining;

  StateSequence(int states, Dwell dwell, UniformRandomProvider random) {
    this.states = states;
    this.dwell = dwell;
    this.random = random;
    overstay = GeometricSampler.of(random, dwell.hazard());
  }

  /** The state of the next sample. */
  int next() {
    if (remaining == 0) {
      boolean free = state < 0 || states == 1;
      state = free ? random.nextInt(states) : (state + 1 + random.nextInt(states - 1)) % states;
      remaining = (long) dwell.minimum() + overstay.sample();
    }
    remaining--;
    return state;
  }

  /** How many samples of the current dwell follow the last one returned. */
  long remaining() {
    return remaining;
  }
}
