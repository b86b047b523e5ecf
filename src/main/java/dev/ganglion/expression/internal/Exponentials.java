package dev.ganglion.expression.internal;

/**
 * The exponential and its relatives, for one number or a range of an array. Both forms do the same
 * operations, so they give the same bits, on any JVM. All are within 2 ulp.
 *
 * <p>This is Tang's table method (1989). With x = k ln 2 / 256 + r, exp(x) is 2^(k / 256) times
 * exp(r). A table gives the first factor, and a short polynomial the second. On an array the
 * polynomial has a loop of its own, which the JIT vectorises.
 */
public final class Exponentials {
  private static final int ENTRIES = 256;
  private static final double PER_UNIT = ENTRIES / 0.6931471805599453;

  // ln 2 / 256 in two parts. The first ends in zeros, so k times it is exact.
  private static final double STEP_HIGH = 0x1.62e42feep-9;
  private static final double STEP_LOW = 0x1.a39ef35793c76p-41;

  /** Adding this rounds to a whole number, and leaves that in the low bits. */
  private static final double SHIFT = 0x1.8p52;

  private static final long SHIFT_BITS = 0x4338000000000000L;

  /** Beyond this k a result nears overflow or underflow. NaN lands there too. */
  private static final long LARGEST = 258_000;

  /** Below this k, subtracting 1 from the table's entry would lose digits. */
  private static final long SMALLEST = 5;

  /** Makes 0 / 0 into 1, and changes no other quotient. */
  private static final double TINY = 1e-300;

  /**
   * The bits of 2^(j / 256), less what {@link #power} adds for j, and its relative rounding error.
   */
  private static final long[] POWERS = new long[ENTRIES];

  private static final double[] ERRORS = new double[ENTRIES];

  static {
    // Both have 128 bits after the point, and the root is 2^(1 / 256).
    java.math.BigInteger power = java.math.BigInteger.ONE.shiftLeft(128);
    java.math.BigInteger root = new java.math.BigInteger("100b1afa5abcbed6129ab13ec11dc9543", 16);
    for (int j = 0; j < ENTRIES; j++) {
      long rounded = (power.shiftRight(75).longValue() + 1) >> 1;
      POWERS[j] = Double.doubleToRawLongBits(rounded * 0x1p-52) - ((long) j << 44);
      ERRORS[j] =
          (double) (power.shiftRight(24).longValue() - (rounded << 52))
              * 0x1p-52
              / (double) rounded;
      power = power.multiply(root).shiftRight(128);
    }
  }

  private Exponentials() {}

  public static double exp(double x) {
    return finishExp(x, polynomial(x));
  }

  /** Writes y from x. They must be different arrays, here and below. */
  public static void exp(double[] x, double[] y, int from, int to) {
    polynomial(x, y, from, to);
    for (int i = from; i < to; i++) {
      y[i] = finishExp(x[i], y[i]);
    }
  }

  public static double expm1(double x) {
    return finishExpm1(x, polynomial(x));
  }

  public static void expm1(double[] x, double[] y, int from, int to) {
    polynomial(x, y, from, to);
    for (int i = from; i < to; i++) {
      y[i] = finishExpm1(x[i], y[i]);
    }
  }

  public static double exprel(double x) {
    return quotient(expm1(x), x);
  }

  public static void exprel(double[] x, double[] y, int from, int to) {
    expm1(x, y, from, to);
    for (int i = from; i < to; i++) {
      y[i] = quotient(y[i], x[i]);
    }
  }

  public static double tanh(double x) {
    double size = Math.abs(x);
    if (size > 0.55) {
      return Math.copySign(1 - 2 / (exp(2 * Math.min(size, 20)) + 1), x);
    }
    double e = expm1(2 * size);
    return Math.copySign(0.5 * (e - e * e / (2 + e)), x);
  }

  private static double quotient(double expm1, double x) {
    return (Math.abs(expm1) + TINY) / (Math.abs(x) + TINY);
  }

  /** exp(r) - 1. */
  private static double polynomial(double x) {
    double k = x * PER_UNIT + SHIFT - SHIFT;
    double r = x - k * STEP_HIGH - k * STEP_LOW;
    return r + r * r * (0.5 + r * (1.0 / 6 + r * (1.0 / 24 + r * (1.0 / 120))));
  }

  private static void polynomial(double[] x, double[] y, int from, int to) {
    for (int i = from; i < to; i++) {
      y[i] = polynomial(x[i]);
    }
  }

  private static long steps(double x) {
    return Double.doubleToRawLongBits(x * PER_UNIT + SHIFT) - SHIFT_BITS;
  }

  /** 2^(k / 256). The shift moves k / 256 into the exponent. */
  private static double power(long k) {
    return Double.longBitsToDouble(POWERS[(int) k & (ENTRIES - 1)] + (k << 44));
  }

  private static double finishExp(double x, double polynomial) {
    long k = steps(x);
    if (k < -LARGEST || k > LARGEST) {
      return x < -746 ? 0 : StrictMath.exp(x);
    }
    double power = power(k);
    return power + power * (ERRORS[(int) k & (ENTRIES - 1)] + polynomial);
  }

  private static double finishExpm1(double x, double polynomial) {
    long k = steps(x);
    if (k < -LARGEST || k > LARGEST) {
      return x < 0 ? -1 : StrictMath.expm1(x);
    }
    if (Math.abs((int) k) < SMALLEST) {
      double square = x * x;
      double high = 1.0 / 24 + x * (1.0 / 120) + square * (1.0 / 720 + x * (1.0 / 5040));
      return x == 0 ? x : x + square * (0.5 + x * (1.0 / 6) + square * high);
    }
    double power = power(k);
    return power - 1 + power * (ERRORS[(int) k & (ENTRIES - 1)] + polynomial);
  }
}
