package dev.ganglion.engine.internal.program;

/**
 * Reads one value from each cache line of the synapses that spikes are about to reach. These loops
 * do nothing else, so the processor waits for many lines at once, and not for each in turn.
 *
 * <p>The first five arguments are those of {@link Statement.Rows}.
 */
public final class Prefetcher {
  private static final int INTS_A_LINE = 16;
  private static final int REALS_A_LINE = 8;

  /** In a longer row, the processor fetches ahead by itself. */
  private static final int LONGEST = 256;

  /** The JIT would drop reads whose sum is never used, so a rare sum is kept. */
  static double rareSum;

  private Prefetcher() {}

  public static void rows(
      int[] neurons, int count, int[] bounds, int scale, int offset, int[] values) {
    int sum = 0;
    for (int n = 0; n < count; n++) {
      int row = neurons[n] * scale + offset;
      for (int k = bounds[row], end = end(bounds, row); k < end; k += INTS_A_LINE) {
        sum += values[k];
      }
    }
    keep(sum);
  }

  public static void rows(
      int[] neurons, int count, int[] bounds, int scale, int offset, double[] values) {
    double sum = 0;
    for (int n = 0; n < count; n++) {
      int row = neurons[n] * scale + offset;
      for (int k = bounds[row], end = end(bounds, row); k < end; k += REALS_A_LINE) {
        sum += values[k];
      }
    }
    keep(sum);
  }

  /** The rows are of the places at which the values lie. */
  public static void rows(
      int[] neurons,
      int count,
      int[] bounds,
      int scale,
      int offset,
      int[] places,
      double[] values) {
    double sum = 0;
    for (int n = 0; n < count; n++) {
      int row = neurons[n] * scale + offset;
      for (int k = bounds[row], end = end(bounds, row); k < end; k++) {
        sum += values[places[k]];
      }
    }
    keep(sum);
  }

  private static int end(int[] bounds, int row) {
    return Math.min(bounds[row + 1], bounds[row] + LONGEST);
  }

  private static void keep(double sum) {
    if (sum == Integer.MIN_VALUE) {
      rareSum = sum;
    }
  }
}
