package dev.ganglion.closedform;

/**
 * The chances of the ages at which a state cannot end yet. A step scales and sums them all in
 * constant time on average: they share one factor, and their partial sums are kept. Nothing is ever
 * subtracted, so a small sum keeps its digits when a large chance leaves.
 */
final class AgeQueue {
  /** Nothing is ruled out entirely, so that a sample which no model explains does no harm. */
  static final double LEAST_MASS = 1e-100;

  private final double[] ring;

  /** The sum of the ring from each place to its end. */
  private final double[] tails;

  /** The sum of the ring before the oldest place. */
  private double head;

  private double factor = 1;
  private int oldest;

  AgeQueue(int ages) {
    ring = new double[ages];
    tails = new double[ages + 1];
  }

  /** Makes every age one older, and returns the chance that leaves the queue. */
  double advance(double entering) {
    if (ring.length == 0) {
      return entering;
    }
    double leaving = ring[oldest] * factor;
    ring[oldest] = entering / factor;
    head += ring[oldest];
    if (++oldest == ring.length) {
      oldest = 0;
      applyFactor();
    }
    return leaving;
  }

  /** Scales every chance, and returns their sum. */
  double scale(double by) {
    factor *= by;
    if (factor < LEAST_MASS || factor > 1 / LEAST_MASS) {
      applyFactor();
    }
    return factor * (head + tails[oldest]);
  }

  private void applyFactor() {
    head = 0;
    for (int place = ring.length - 1; place >= 0; place--) {
      ring[place] = ring[place] * factor + LEAST_MASS;
      tails[place] = tails[place + 1] + ring[place];
      head += place < oldest ? ring[place] : 0;
    }
    factor = 1;
  }
}
