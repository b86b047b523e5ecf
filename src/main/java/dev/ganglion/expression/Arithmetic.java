package dev.ganglion.expression;

import dev.ganglion.expression.internal.Exponentials;
import dev.ganglion.expression.internal.Ziggurat;
import java.util.Arrays;

/**
 * The functions of formulas that {@link Math} lacks, for generated code to call. Truth is 1 or 0,
 * and every function hands a NaN on, so that a comparison cannot hide one.
 *
 * <p>An exported circuit carries a copy of this source, so it needs only the JDK and the classes in
 * {@code internal}, even for its random numbers.
 */
public final class Arithmetic {
  private static final double[] ZEROS = new double[512];

  private Arithmetic() {}

  /** Whether a &lt; b. */
  public static double less(double a, double b) {
    return a >= b ? 0 : a < b ? 1 : Double.NaN;
  }

  /** Whether a &gt; b. */
  public static double greater(double a, double b) {
    return less(b, a);
  }

  /** Whether a &le; b. */
  public static double atMost(double a, double b) {
    return a > b ? 0 : a <= b ? 1 : Double.NaN;
  }

  /** Whether a &ge; b. */
  public static double atLeast(double a, double b) {
    return atMost(b, a);
  }

  /** Whether a = b. */
  public static double equal(double a, double b) {
    return a == b ? 1 : a < b || a > b ? 0 : Double.NaN;
  }

  /** Whether a &ne; b. */
  public static double unequal(double a, double b) {
    return 1 - equal(a, b);
  }

  /** Whether neither is 0. A false first operand decides alone, so it can guard the second. */
  public static double and(double a, double b) {
    return choose(a, unequal(b, 0), 0);
  }

  /** Whether either is not 0. A true first operand decides alone. */
  public static double or(double a, double b) {
    return choose(a, 1, unequal(b, 0));
  }

  /** Whether a is 0. */
  public static double not(double a) {
    return equal(a, 0);
  }

  /** The second argument, or the third if the first is 0. */
  public static double choose(double condition, double yes, double no) {
    return condition == 0 ? no : Double.isNaN(condition) ? condition : yes;
  }

  /** The remainder with the sign of the divisor, so that (i - 1) % n wraps round a ring. */
  public static double modulo(double a, double b) {
    double remainder = a % b;
    return remainder != 0 && (remainder < 0) != (b < 0) ? remainder + b : remainder;
  }

  /** The base raised to the exponent. Whole powers up to 4 are products, which are far quicker. */
  public static double power(double base, double exponent) {
    double square = base * base;
    if (exponent == 2 || exponent == 3 || exponent == 4) {
      return exponent == 2 ? square : square * (exponent == 3 ? base : square);
    }
    return Double.isNaN(base) ? base : Math.pow(base, exponent);
  }

  /** The nearest whole number; halves go up. */
  public static double round(double x) {
    double below = Math.floor(x);
    return x - below < 0.5 ? below : below + 1;
  }

  /** The value held between two bounds. */
  public static double clip(double x, double low, double high) {
    return Math.min(Math.max(x, low), high);
  }

  /** The rectifier. */
  public static double relu(double x) {
    return Math.max(x, 0.0);
  }

  /** The logistic function. */
  public static double sigmoid(double x) {
    return 1 / (1 + Exponentials.exp(-x));
  }

  /** (exp(x) - 1) / x, which is 1 at 0. */
  public static double exprel(double x) {
    return Exponentials.exprel(x);
  }

  /** Wright's omega: the positive w for which w + log w = x. */
  public static double omega(double x) {
    if (x < -37) {
      return Math.exp(x);
    }
    double w = x > 1 ? x - Math.log(x) : sigmoid(x);
    // Newton's method doubles the digits each time, and both guesses start within a third.
    double change = 1;
    for (int step = 0; step < 5 && Math.abs(change) > 1e-8; step++) {
      change = (x - w - Math.log(w)) / (1 + w);
      w += w * change;
    }
    return w;
  }

  /** A draw from 0 up to but excluding 1. */
  public static double uniform(long[] streams, int stream) {
    return Ziggurat.uniform(streams[stream] += Ziggurat.STEP);
  }

  /** A draw from the uniform distribution. */
  public static double uniform(long[] streams, int stream, double low, double high) {
    return low + (high - low) * uniform(streams, stream);
  }

  /** A draw from the normal distribution. It is the same on every JVM. */
  public static double normal(long[] streams, int stream, double mean, double deviation) {
    while (true) {
      long bits = Ziggurat.bits(streams[stream] += Ziggurat.STEP);
      double x =
          Ziggurat.isInside(bits)
              ? Ziggurat.candidate(bits)
              : Ziggurat.atEdge(bits, streams, stream);
      if (!Double.isNaN(x)) {
        return mean + deviation * x;
      }
    }
  }

  /**
   * A draw from the Poisson distribution; NaN if the mean is negative.
   *
   * @since 0.2
   */
  public static double poisson(long[] streams, int stream, double mean) {
    if (!(mean >= 0 && mean < 30)) {
      return mean >= 30 && mean < 1e15 ? largePoisson(streams, stream, mean) : Double.NaN;
    }
    double draw = uniform(streams, stream);
    double chance = Exponentials.exp(-mean);
    int count = 0;
    for (double below = chance; draw >= below && count < 127; below += chance) {
      chance *= mean / ++count;
    }
    return count;
  }

  /** The transformed rejection of Hoermann (1993), whose constants these are. */
  private static double largePoisson(long[] streams, int stream, double mean) {
    double b = 0.931 + 2.53 * Math.sqrt(mean);
    double a = -0.059 + 0.02483 * b;
    while (true) {
      double u = uniform(streams, stream) - 0.5;
      double v = uniform(streams, stream);
      double edge = 0.5 - Math.abs(u);
      double k = Math.floor((2 * a / edge + b) * u + mean + 0.43);
      if (edge >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) {
        return k;
      }
      // Stirling's series gives the log of k!, from a little further up to be exact for small k.
      double n = k + 4;
      double logFactorial =
          (n - 0.5) * StrictMath.log(n)
              - n
              + 0.9189385332046728
              + (1 - 1 / (30 * n * n)) / (12 * n)
              - StrictMath.log((k + 1) * (k + 2) * (k + 3));
      double height = v * (1.1239 + 1.1328 / (b - 3.4)) / (a / (edge * edge) + b);
      if (k >= 0 && StrictMath.log(height) <= k * StrictMath.log(mean) - mean - logFactorial) {
        return k;
      }
    }
  }

  /** The first index from {@code from} whose value is not +0, or the length. */
  public static int firstMarked(double[] marks, int from) {
    return firstMarked(marks, from, marks.length);
  }

  /**
   * The same within a range. The JVM vectorises the search.
   *
   * @hidden
   */
  public static int firstMarked(double[] marks, int from, int to) {
    for (int start = from; start < to; start += ZEROS.length) {
      int count = Math.min(ZEROS.length, to - start);
      int found = Arrays.mismatch(marks, start, start + count, ZEROS, 0, count);
      if (found >= 0) {
        return start + found;
      }
    }
    return to;
  }

  /** 0 if all the values are finite, and NaN if not. Four sums keep the processor busy. */
  public static double poison(double[] values, int from, int to) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int k = from;
    for (; k < to - 3; k += 4) {
      a += values[k] * 0;
      b += values[k + 1] * 0;
      c += values[k + 2] * 0;
      d += values[k + 3] * 0;
    }
    for (; k < to; k++) {
      a += values[k] * 0;
    }
    return a + b + c + d;
  }
}
