package dev.ganglion.engine.internal.program;

import java.util.function.LongSupplier;

/**
 * Decides whether steps are shared among threads, by timing both ways now and then. No rule could
 * foresee it: another core may be busy, or taken by the JIT, and a network's work follows its
 * rates.
 *
 * <p>Steps go one way for some periods, and then the other way for a trial period. The faster one
 * stays. A trial ends early once it has clearly lost, and each loss makes trials rarer.
 */
final class Sharing {
  private static final int FEWEST_STEPS = 16;
  private static final long PERIOD_NANOSECONDS = 12_000_000;

  /** What a trial may lose, as by starting a thread and filling its cache. */
  private static final long ALLOWANCE_NANOSECONDS = 1_500_000;

  private static final int MOST_PATIENCE = 8;

  /** A way that has become so much slower than the other was is put to the test at once. */
  private static final double SUSPICIOUS = 1.3;

  private final LongSupplier clock;

  /** The nanoseconds of a step in the latest period of the way that is not in use. */
  private double other = Double.POSITIVE_INFINITY;

  private boolean shared;
  private boolean onTrial;
  private int patience = 1;
  private int periods;
  private int steps;
  private long since;

  Sharing(LongSupplier nanosecondClock) {
    clock = nanosecondClock;
  }

  /** Returns whether the step that begins now is shared. */
  boolean beginStep() {
    if (steps == 0) {
      since = clock.getAsLong();
    } else if (onTrial || steps % FEWEST_STEPS == 0) {
      long elapsed = clock.getAsLong() - since;
      boolean lost = onTrial && elapsed > steps * other + ALLOWANCE_NANOSECONDS;
      if (lost || (elapsed >= PERIOD_NANOSECONDS && steps >= FEWEST_STEPS)) {
        endPeriod((double) elapsed / steps);
        since += elapsed;
        steps = 0;
      }
    }
    steps++;
    return shared;
  }

  private void endPeriod(double nanosecondsAStep) {
    boolean change;
    if (onTrial) {
      change = nanosecondsAStep > other;
      patience = change ? Math.min(2 * patience, MOST_PATIENCE) : 1;
      periods = 0;
    } else {
      change = ++periods >= patience || nanosecondsAStep > SUSPICIOUS * other;
    }
    onTrial = change && !onTrial;
    if (change) {
      shared = !shared;
      other = nanosecondsAStep;
    }
  }
}
