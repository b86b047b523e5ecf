package dev.ganglion.engine.internal;

import dev.ganglion.circuit.internal.model.NeuronDetails;
import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Operator;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Finds the operation in a formula that made a value of finite operands that is not finite. */
public final class Culprit {
  private Culprit() {}

  /**
   * Says which it was, if the values that the failed step left behind show that.
   *
   * @param values what a part of a formula is now
   */
  public static Optional<String> in(
      Stream<Expression> formulas, ToDoubleFunction<Expression> values) {
    return formulas.flatMap(formula -> in(formula, values).stream()).findFirst();
  }

  private static Optional<String> in(Expression formula, ToDoubleFunction<Expression> values) {
    if (!(formula instanceof Expression.Call call)
        || (!call.isRandom() && Double.isFinite(values.applyAsDouble(call)))) {
      return Optional.empty();
    }
    List<Expression> operands = call.operands();
    if (call.operator() == Operator.IF
        && !operands.get(0).isRandom()
        && Double.isFinite(values.applyAsDouble(operands.get(0)))) {
      return in(operands.get(values.applyAsDouble(operands.get(0)) == 0 ? 2 : 1), values);
    }
    Expression last = operands.get(operands.size() - 1);
    Expression critical = call.operator() == Operator.POWER ? operands.get(0) : last;
    double value = critical.isRandom() ? Double.NaN : values.applyAsDouble(critical);
    boolean outside =
        switch (call.operator()) {
          case DIVIDE, MODULO -> value == 0;
          case LOG, LOG10 -> value <= 0;
          case LOG1P -> value <= -1;
          case SQRT, POISSON -> value < 0;
          case ASIN, ACOS -> Math.abs(value) > 1;
          case POWER ->
              value == 0 || (value < 0 && !last.isRandom() && values.applyAsDouble(last) % 1 != 0);
          default -> false;
        };
    if (!outside || !Double.isFinite(value)) {
      return in(operands.stream(), values);
    }
    return Optional.of(
        "%s is %s, where %s is %s."
            .formatted(
                call,
                kind(call.operator()),
                critical,
                new Expression.Constant(new BigDecimal(value, new MathContext(3)).doubleValue()))
            .replace(NeuronDetails.OWN, ""));
  }

  /** The parts that could have failed on a value that the step has since overwritten. */
  public static Optional<String> suspects(Stream<Expression> formulas, String overwritten) {
    List<Expression.Call> risky = new ArrayList<>();
    formulas.forEach(
        formula ->
            formula.contains(
                part ->
                    part instanceof Expression.Call call
                        && !kind(call.operator()).isEmpty()
                        && call.operator() != Operator.POWER
                        && call.operands()
                            .get(call.operands().size() - 1)
                            .names()
                            .contains(overwritten)
                        && risky.add(call)));
    return risky.stream()
        .findFirst()
        .map(
            call ->
                "%s may have been %s."
                    .formatted(call, kind(call.operator()))
                    .replace(NeuronDetails.OWN, ""));
  }

  private static String kind(Operator operator) {
    return switch (operator) {
      case DIVIDE, MODULO -> "a division by 0";
      case LOG, LOG10, LOG1P -> "a logarithm of a number that is not positive";
      case SQRT -> "a root of a negative number";
      case POISSON -> "a count with a negative mean";
      case ASIN, ACOS -> "undefined beyond 1";
      case POWER -> "a power that is undefined";
      default -> "";
    };
  }
}
