package dev.ganglion.expression.internal;

/**
 * Random numbers from a SplitMix64 stream, whose state only ever grows by {@link #STEP}. Normal
 * draws follow Marsaglia and Tsang (2000): the bell curve is covered by layers of equal area, and a
 * point in a random layer nearly always lies plainly under it. Stored checkpoints rely on these
 * draws.
 */
public final class Ziggurat {
  public static final long STEP = 0x9e3779b97f4a7c15L;

  private static final int LAYERS = 128;
  private static final double TAIL = 3.442619855899;
  private static final double LAYER_AREA = 9.91256303526217e-3;
  private static final double[] WIDTH = new double[LAYERS + 1];
  private static final double[] FLOOR = new double[LAYERS + 1];

  static {
    WIDTH[0] = LAYER_AREA / StrictMath.exp(-TAIL * TAIL / 2);
    for (int k = 1; k < LAYERS; k++) {
      FLOOR[k] = FLOOR[k - 1] + LAYER_AREA / WIDTH[k - 1];
      WIDTH[k] = Math.sqrt(-2 * StrictMath.log(FLOOR[k]));
    }
    FLOOR[LAYERS] = 1;
  }

  private Ziggurat() {}

  /** The random bits at a state of the stream. */
  public static long bits(long state) {
    long bits = (state ^ (state >>> 30)) * 0xbf58476d1ce4e5b9L;
    bits = (bits ^ (bits >>> 27)) * 0x94d049bb133111ebL;
    return bits ^ (bits >>> 31);
  }

  /** The number from 0 up to but excluding 1 at a state of the stream. */
  public static double uniform(long state) {
    return (bits(state) >>> 11) * 0x1.0p-53;
  }

  public static double candidate(long bits) {
    return (bits >> 11) * 0x1.0p-52 * WIDTH[(int) bits & (LAYERS - 1)];
  }

  /** Whether the candidate is a normal draw without more ado. */
  public static boolean isInside(long bits) {
    return Math.abs(candidate(bits)) < WIDTH[((int) bits & (LAYERS - 1)) + 1];
  }

  /** Decides any other candidate with further draws. It gives NaN if it is rejected. */
  public static double atEdge(long bits, long[] streams, int stream) {
    int layer = (int) bits & (LAYERS - 1);
    double x = candidate(bits);
    if (layer > 0) {
      double height =
          FLOOR[layer] + (FLOOR[layer + 1] - FLOOR[layer]) * uniform(streams[stream] += STEP);
      return height < Exponentials.exp(-x * x / 2) ? x : Double.NaN;
    }
    while (true) {
      double excess = -StrictMath.log(1 - uniform(streams[stream] += STEP)) / TAIL;
      if (uniform(streams[stream] += STEP) < Exponentials.exp(-excess * excess / 2)) {
        return Math.copySign(TAIL + excess, x);
      }
    }
  }
}
