package dev.ganglion.expression;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ganglion.expression.internal.Exponentials;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ExponentialsTest {
  private static final MathContext DIGITS = new MathContext(40);
  private static final BigDecimal TWO = BigDecimal.valueOf(2);
  private static final double[] EDGES = {
    0.0,
    -0.0,
    Double.MIN_VALUE,
    -1e-300,
    1e-17,
    698.5,
    709.78,
    709.79,
    -708.4,
    -745.13,
    -745.14,
    1e18,
    -1e300,
    Double.NaN,
    Double.POSITIVE_INFINITY,
    Double.NEGATIVE_INFINITY
  };

  /** By Taylor's series of a small part of x, which is then doubled back. */
  private static BigDecimal exactExpm1(double x) {
    int halvings = Math.max(0, Math.getExponent(x) + 6);
    BigDecimal small = new BigDecimal(Math.scalb(x, -halvings), DIGITS);
    BigDecimal term = small;
    BigDecimal sum = small;
    for (int k = 2; k < 14; k++) {
      term = term.multiply(small).divide(BigDecimal.valueOf(k), DIGITS);
      sum = sum.add(term, DIGITS);
    }
    for (int k = 0; k < halvings; k++) {
      sum = sum.multiply(sum.add(TWO), DIGITS);
    }
    return sum;
  }

  private static double ulps(double value, BigDecimal exact) {
    return new BigDecimal(value).subtract(exact).abs().doubleValue()
        / Math.ulp(exact.doubleValue());
  }

  @Property(seed = "1", tries = 3000)
  void allAreWithinTwoUlp(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double x = Math.exp(random.nextDouble(-9, 3.5)) * (random.nextBoolean() ? 1 : -1);
    BigDecimal expm1 = exactExpm1(x);
    BigDecimal doubled = exactExpm1(2 * x);
    assertThat(ulps(Exponentials.exp(x), expm1.add(BigDecimal.ONE))).isLessThan(0.51);
    assertThat(ulps(Exponentials.expm1(x), expm1)).isLessThan(2);
    assertThat(ulps(Exponentials.exprel(x), expm1.divide(new BigDecimal(x), DIGITS))).isLessThan(2);
    assertThat(ulps(Exponentials.tanh(x), doubled.divide(doubled.add(TWO), DIGITS))).isLessThan(2);
    assertThat(ulps(Arithmetic.power(x, 3), new BigDecimal(x).pow(3))).isLessThan(2);
    assertThat(ulps(Arithmetic.power(x, 4), new BigDecimal(x).pow(4))).isLessThan(2);
  }

  @Test
  void zerosOverflowUnderflowAndNaNAreThoseOfTheJdk() {
    for (double x : EDGES) {
      assertNear(Exponentials.exp(x), StrictMath.exp(x));
      assertNear(Exponentials.expm1(x), StrictMath.expm1(x));
      assertNear(Exponentials.exprel(x), x == 0 ? 1 : StrictMath.expm1(x) / x);
      assertNear(Exponentials.tanh(x), StrictMath.tanh(x));
    }
  }

  private static void assertNear(double value, double expected) {
    long apart =
        Math.abs(
            Double.doubleToLongBits(Math.abs(value)) - Double.doubleToLongBits(Math.abs(expected)));
    assertThat(apart)
        .as("%s and %s", value, expected)
        .isLessThanOrEqualTo(Double.isFinite(expected) && expected != 0 ? 2 : 0);
    assertThat(value < 0).isEqualTo(expected < 0);
  }

  @Test
  void anArrayGetsTheBitsOfOneNumber() {
    double[] x =
        DoubleStream.concat(
                DoubleStream.of(EDGES),
                new SplittableRandom(1).doubles(3000, -9, 9).map(v -> v * v * v))
            .toArray();
    double[] y = new double[x.length];
    // So many rounds let the JIT vectorise the loops.
    for (int round = 0; round < 300; round++) {
      Exponentials.exprel(x, y, 0, x.length);
    }
    assertThat(y).isEqualTo(DoubleStream.of(x).map(Exponentials::exprel).toArray());
    Exponentials.exp(x, y, 0, x.length);
    assertThat(y).isEqualTo(DoubleStream.of(x).map(Exponentials::exp).toArray());
  }
}
