package dev.ganglion.closedform;

/** The lag vector of one channel: its values 1, 1 + step, 1 + 2 step, … samples ago. */
final class Lags {
  private static final int LONGEST_STEP = 1 << 20;

  private final int step;
  private final double[] history;
  private final double[] vector;
  private int newest;

  Lags(int order, int step) {
    this.step = step;
    int reach = 1 + Math.multiplyExact(Math.max(0, order - 1), step);
    history = new double[2 * Integer.highestOneBit(reach)];
    vector = new double[order];
  }

  Lags(int order, Arguments arguments) {
    this(order, arguments.whole("lagStep", 1, 0, LONGEST_STEP));
  }

  /** Returns the lags that precede this value, in an array that the next call reuses. */
  double[] advance(double value) {
    int mask = history.length - 1;
    for (int i = 0; i < vector.length; i++) {
      vector[i] = history[(newest - i * step) & mask];
    }
    newest = (newest + 1) & mask;
    history[newest] = value;
    return vector;
  }
}
