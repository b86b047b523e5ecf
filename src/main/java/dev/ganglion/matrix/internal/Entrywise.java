package dev.ganglion.matrix.internal;

import dev.ganglion.InputException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Erf;

/**
 * What is done to each entry alone. A single row or column is repeated to fit the other operand.
 * Truth is 1 or 0, and every function hands a NaN on, so that a comparison cannot hide one.
 */
final class Entrywise {
  static final Map<String, DoubleUnaryOperator> UNARY = new HashMap<>();
  private static final Map<String, DoubleBinaryOperator> BINARY = new HashMap<>();
  private static final Set<String> CONDITIONS =
      Set.of("<", "<=", ">", ">=", "==", "!=", "and", "or", "not");

  static {
    UNARY.put("abs", Math::abs);
    UNARY.put("sign", Math::signum);
    UNARY.put("floor", Math::floor);
    UNARY.put("ceil", Math::ceil);
    UNARY.put("round", x -> x - Math.floor(x) < 0.5 ? Math.floor(x) : Math.ceil(x));
    UNARY.put("sqrt", Math::sqrt);
    UNARY.put("exp", Math::exp);
    UNARY.put("expm1", Math::expm1);
    UNARY.put("exprel", x -> x == 0 ? 1 : Math.expm1(x) / x);
    UNARY.put("log", Math::log);
    UNARY.put("log1p", Math::log1p);
    UNARY.put("log2", x -> Math.log(x) / Math.log(2));
    UNARY.put("log10", Math::log10);
    UNARY.put("sin", Math::sin);
    UNARY.put("cos", Math::cos);
    UNARY.put("tan", Math::tan);
    UNARY.put("asin", Math::asin);
    UNARY.put("acos", Math::acos);
    UNARY.put("atan", Math::atan);
    UNARY.put("sinh", Math::sinh);
    UNARY.put("cosh", Math::cosh);
    UNARY.put("tanh", Math::tanh);
    UNARY.put("relu", x -> Math.max(x, 0));
    UNARY.put("sigmoid", x -> 1 / (1 + Math.exp(-x)));
    UNARY.put("omega", Entrywise::omega);
    UNARY.put("erf", x -> Double.isNaN(x) ? x : Erf.erf(x));
    UNARY.put("erfc", x -> Double.isNaN(x) ? x : Erf.erfc(x));
    UNARY.put("not", x -> choose(x, 0, 1));
    BINARY.put("+", (a, b) -> a + b);
    BINARY.put("-", (a, b) -> a - b);
    BINARY.put(".*", (a, b) -> a * b);
    BINARY.put("./", (a, b) -> a / b);
    BINARY.put(".^", (a, b) -> Double.isNaN(a) ? a : Math.pow(a, b));
    BINARY.put("%", (a, b) -> a % b != 0 && (a < 0) != (b < 0) ? a % b + b : a % b);
    BINARY.put("<", (a, b) -> truth(a < b, a, b));
    BINARY.put("<=", (a, b) -> truth(a <= b, a, b));
    BINARY.put(">", (a, b) -> truth(a > b, a, b));
    BINARY.put(">=", (a, b) -> truth(a >= b, a, b));
    BINARY.put("==", (a, b) -> truth(a == b, a, b));
    BINARY.put("!=", (a, b) -> truth(a != b, a, b));
    BINARY.put("and", (a, b) -> choose(a, choose(b, 1, 0), 0));
    BINARY.put("or", (a, b) -> choose(a, 1, choose(b, 1, 0)));
    BINARY.put("min", Math::min);
    BINARY.put("max", Math::max);
    BINARY.put("atan2", Math::atan2);
  }

  private Entrywise() {}

  static Term apply(String function, Term a) {
    DoubleUnaryOperator f = Objects.requireNonNull(UNARY.get(function));
    double[] in = a.value.data;
    return Term.of(
            a.rows(),
            a.columns(),
            out -> {
              for (int k = 0; k < in.length; k++) {
                out.data[k] = f.applyAsDouble(in[k]);
              }
            },
            a)
        .asCondition(CONDITIONS.contains(function));
  }

  static Term apply(String operator, Term a, Term b) {
    DoubleBinaryOperator f = Objects.requireNonNull(BINARY.get(operator));
    Shape shape = Shape.common(operator, a, b);
    Term result =
        shape.isFlat(a) && shape.isFlat(b)
            ? flat(f, shape, a, b)
            : shape.build((r, c) -> f.applyAsDouble(a.stretched(r, c), b.stretched(r, c)), a, b);
    return result.asCondition(CONDITIONS.contains(operator));
  }

  /** The usual case, in one plain loop. */
  private static Term flat(DoubleBinaryOperator f, Shape shape, Term a, Term b) {
    double[] left = a.value.data;
    double[] right = b.value.data;
    int leftStep = a.isNumber() ? 0 : 1;
    int rightStep = b.isNumber() ? 0 : 1;
    return Term.of(
        shape.rows(),
        shape.columns(),
        out -> {
          double[] data = out.data;
          for (int k = 0; k < data.length; k++) {
            data[k] = f.applyAsDouble(left[k * leftStep], right[k * rightStep]);
          }
        },
        a,
        b);
  }

  static Term choose(Term test, Term yes, Term no) {
    return Shape.common("if", test, yes, no)
        .build(
            (r, c) -> choose(test.stretched(r, c), yes.stretched(r, c), no.stretched(r, c)),
            test,
            yes,
            no)
        .asCondition(yes.isCondition() || no.isCondition());
  }

  static double choose(double test, double yes, double no) {
    return Double.isNaN(test) ? test : test != 0 ? yes : no;
  }

  private static double truth(boolean holds, double a, double b) {
    return Double.isNaN(a) || Double.isNaN(b) ? Double.NaN : holds ? 1 : 0;
  }

  /** The w with w + log w = x, by Newton's method on log w. It nears the root from above. */
  private static double omega(double x) {
    double log = x > 1 ? Math.log(x) : x;
    for (int round = 0; round < 8 && Double.isFinite(x); round++) {
      log -= (Math.exp(log) + log - x) / (Math.exp(log) + 1);
    }
    return Math.exp(log);
  }

  /** The size to which several operands stretch. */
  record Shape(int rows, int columns) {
    static Shape common(String operation, Term... operands) {
      for (Term a : operands) {
        for (Term b : operands) {
          if (clash(a.rows(), b.rows()) || clash(a.columns(), b.columns())) {
            throw new InputException(
                "the sizes %s and %s do not match for %s".formatted(a.size(), b.size(), operation));
          }
        }
      }
      int rows = 1;
      int columns = 1;
      for (Term operand : operands) {
        rows = Math.max(rows, operand.rows());
        columns = Math.max(columns, operand.columns());
      }
      return new Shape(rows, columns);
    }

    private static boolean clash(int a, int b) {
      return a != b && a != 1 && b != 1;
    }

    boolean isFlat(Term a) {
      return a.isNumber() || (a.rows() == rows && a.columns() == columns);
    }

    Term build(Arrangement.Entry entry, Term... operands) {
      return Arrangement.build(rows, columns, entry, operands);
    }
  }
}
