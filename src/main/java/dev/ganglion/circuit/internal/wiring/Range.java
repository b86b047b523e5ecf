package dev.ganglion.circuit.internal.wiring;

import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Operator;
import java.util.List;

/** Bounds on the values that a formula takes for many neurons, found by interval arithmetic. */
public record Range(double low, double high) {
  private static final Range ANY = new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  private static final Range TRUTH = new Range(0, 1);

  /** The bounds of a formula whose parameters are folded, given those of i and j. */
  public static Range of(Expression formula, Range i, Range j) {
    if (formula instanceof Expression.Constant constant) {
      return new Range(constant.value(), constant.value());
    }
    if (formula instanceof Expression.Name name) {
      return name.text().equals("i") ? i : j;
    }
    List<Expression> operands = formula.operands();
    Range a = of(operands.get(0), i, j);
    Range b = operands.size() > 1 ? of(operands.get(1), i, j) : a;
    Range c = operands.size() > 2 ? of(operands.get(2), i, j) : a;
    return apply(((Expression.Call) formula).operator(), a, b, c);
  }

  /** The indices of so many neurons. */
  public static Range below(int count) {
    return new Range(0, count - 1);
  }

  boolean isOneValue() {
    return low == high;
  }

  private static Range apply(Operator operator, Range a, Range b, Range c) {
    if (!operator.isRandom() && a.isOneValue() && b.isOneValue() && c.isOneValue()) {
      return corners(operator, a, b, c);
    }
    return switch (operator) {
      case ADD,
          SUBTRACT,
          MULTIPLY,
          NEGATE,
          MIN,
          MAX,
          CLIP,
          SIGN,
          FLOOR,
          CEIL,
          ROUND,
          SQRT,
          EXP,
          EXPM1,
          LOG,
          LOG1P,
          LOG10,
          ATAN,
          TANH,
          RELU,
          SIGMOID,
          LESS,
          AT_MOST,
          GREATER,
          AT_LEAST ->
          corners(operator, a, b, c);
      case DIVIDE -> b.holds(0) ? ANY : corners(operator, a, b, c);
      case MODULO -> remainder(a, b);
      case ABS -> a.size();
      case POWER -> power(a, b);
      case SIN, COS -> wave(operator, a);
      case UNIFORM -> a.union(b);
      case IF -> a.truth().isOneValue() ? a.holds(0) ? c : b : b.union(c);
      case AND, OR, NOT -> corners(operator, a.truth(), b.truth(), c);
      case EQUAL, UNEQUAL -> a.high < b.low || b.high < a.low ? corners(operator, a, b, c) : TRUTH;
      default -> ANY;
    };
  }

  private boolean holds(double value) {
    return low <= value && value <= high;
  }

  private Range union(Range other) {
    return new Range(Math.min(low, other.low), Math.max(high, other.high));
  }

  private Range truth() {
    return !holds(0) ? new Range(1, 1) : isOneValue() ? this : TRUTH;
  }

  private Range size() {
    return new Range(Math.max(0, Math.max(low, -high)), Math.max(-low, high));
  }

  private static Range remainder(Range a, Range b) {
    boolean onePeriod = b.isOneValue() && Math.floor(a.low / b.low) == Math.floor(a.high / b.low);
    return b.low <= 0 ? ANY : onePeriod ? corners(Operator.MODULO, a, b, b) : new Range(0, b.high);
  }

  private static Range power(Range base, Range exponent) {
    Range size = exponent.isOneValue() && exponent.low % 2 == 0 ? base.size() : base;
    return size.low >= 0 ? corners(Operator.POWER, size, exponent, size) : ANY;
  }

  /** Between two turning points a sine or cosine only rises, or only falls. */
  private static Range wave(Operator operator, Range angle) {
    double shift = operator == Operator.SIN ? 0.5 : 0;
    boolean turns =
        Math.floor(angle.low / Math.PI + shift) != Math.floor(angle.high / Math.PI + shift);
    return turns ? new Range(-1, 1) : corners(operator, angle, angle, angle);
  }

  /** For an operator that takes its extremes where its operands take theirs. */
  private static Range corners(Operator operator, Range a, Range b, Range c) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int corner = 0; corner < 1 << operator.arity(); corner++) {
      double value =
          operator.apply(a.end(corner), b.end(corner >> 1), c.end(corner >> 2), new long[0], 0);
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    return !Double.isNaN(low) ? new Range(low, high) : operator.isLogical() ? TRUTH : ANY;
  }

  private double end(int bit) {
    return (bit & 1) == 0 ? low : high;
  }
}
