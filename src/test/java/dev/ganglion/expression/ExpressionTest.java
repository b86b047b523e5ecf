package dev.ganglion.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.ganglion.InputException;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ExpressionTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          -x^2                   | -9
          1/2                    | 0.5
          2^3^2                  | 512
          2^-1                   | 0.5
          10 - 3 - 2             | 5
          1 + 2 * x              | 7
          -1 % 5                 | 4
          1.5e1 + .5             | 15.5
          x > 2 and not x == 4   | 1
          0 and 0 or 1           | 1
          if(x < 0, log(-x), 7)  | 7
          clip(x, 0, 2)          | 2
          round(2.5) + floor(-x) | 0
          cos(pi)                | -1
          """)
  void formulasMeanWhatTheyDoOnPaper(String formula, double value) {
    assertThat(Expression.parse(formula).evaluate(name -> 3, new long[1])).isEqualTo(value);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 +        | column 4
          (1 + 2     | )
          2 x        | column 3
          sqr(2)     | did you mean "sqrt"
          rand()     | write uniform(0, 1)
          exp(1, 2)  | 1
          1e999      | 1e999
          """)
  void aMistakeIsPlacedAndExplained(String formula, String phrase) {
    assertThatThrownBy(() -> Expression.parse(formula))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(phrase);
  }

  @Test
  void aHugeFormulaIsRefusedBeforeTheStackOverflows() {
    for (String part : List.of("(", "-", "not ", "2^", "exp(", "1+")) {
      assertThatThrownBy(() -> Expression.parse(part.repeat(100_000) + "1"))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("limit");
    }
  }

  @ParameterizedTest
  @EnumSource
  void noOperatorTurnsNanIntoANumber(Operator operator) {
    assertThat(operator.apply(Double.NaN, 0, 0, new long[1], 0)).isNaN();
  }

  @Property(seed = "1", tries = 300)
  void aPrintedFormulaParsesToTheSameTree(@ForAll long seed) {
    Expression formula = Expression.parse(tree(new Random(seed), 4).toString());
    assertThat(Expression.parse(formula.toString())).isEqualTo(formula);
    assertThat(Double.valueOf(formula.evaluate(name -> 0.7, new long[1])))
        .isEqualTo(Double.valueOf(tree(new Random(seed), 4).evaluate(name -> 0.7, new long[1])));
  }

  @Test
  void aMutatedFormulaParsesOrGivesOurOwnError() {
    Random random = new Random(1);
    String symbols = "()+-*/^%<>=!,. e019xé\"\\\0";
    int refused = 0;
    for (int trial = 0; trial < 5000; trial++) {
      StringBuilder text = new StringBuilder(tree(random, 3).toString());
      int at = random.nextInt(text.length());
      text.replace(
          at, at + random.nextInt(3), "" + symbols.charAt(random.nextInt(symbols.length())));
      try {
        Expression.parse(text.toString()).evaluate(name -> 1, new long[1]);
      } catch (InputException ours) {
        refused++;
      }
    }
    assertThat(refused).isBetween(2500, 4900);
  }

  @Property(seed = "2")
  void omegaSolvesItsEquation(@ForAll @DoubleRange(min = -60, max = 600) double x) {
    double w = Arithmetic.omega(x);
    assertThat(w + Math.log(w)).isCloseTo(x, within(1e-12));
  }

  @Test
  void normalDrawsAreNormalFarIntoBothTails() {
    long[] stream = {1};
    long[] observed = new long[82];
    for (int k = 0; k < 4_000_000; k++) {
      double standard = (Arithmetic.normal(stream, 0, 3, 2) - 3) / 2;
      observed[(int) Arithmetic.clip(41 + 10 * standard, 0, 81)]++;
    }
    double[] expected = new double[82];
    NormalDistribution normal = new NormalDistribution(41, 10);
    for (int bin = 0; bin < 82; bin++) {
      expected[bin] = normal.probability(bin == 0 ? -999 : bin, bin == 81 ? 999 : bin + 1);
    }
    assertThat(new ChiSquareTest().chiSquareTest(expected, observed)).isGreaterThan(0.01);
  }

  private static Expression tree(Random random, int depth) {
    if (depth == 0 || random.nextInt(6) == 0) {
      return random.nextBoolean()
          ? new Expression.Name("x")
          : new Expression.Constant(random.nextGaussian() * Math.pow(10, random.nextInt(-9, 9)));
    }
    // The operators with a precedence come first, and matter most.
    Operator operator = Operator.values()[random.nextInt(random.nextBoolean() ? 16 : 46)];
    return new Expression.Call(
        operator, Stream.generate(() -> tree(random, depth - 1)).limit(operator.arity()).toList());
  }
}
