package dev.ganglion.circuit.internal;

import static dev.ganglion.expression.Expression.call;
import static dev.ganglion.expression.Operator.ADD;
import static dev.ganglion.expression.Operator.MULTIPLY;

import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Expression.Call;
import dev.ganglion.expression.Expression.Constant;
import dev.ganglion.expression.Expression.Name;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Finds the factor of a variable in a formula: the b of a + b x. */
final class Slopes {
  private static final Constant ZERO = new Constant(0);

  private Slopes() {}

  /** The factor, if neither it nor the rest of the formula reads the variable. */
  static Optional<Expression> exact(Expression formula, String variable) {
    return slope(formula, part -> part.names().contains(variable));
  }

  /**
   * The factor, where a function or a divisor that reads the variable counts as a coefficient. So
   * {@code sigmoid(v) * (50 - v)} has the slope {@code -sigmoid(v)}, as it has in Brian 2.
   */
  static Optional<Expression> conditional(Expression formula, String variable) {
    return exact(formula, variable)
        .or(
            () ->
                slope(formula, part -> isFactor(part, variable))
                    .filter(slope -> !slope.equals(ZERO)));
  }

  private static boolean isFactor(Expression formula, String variable) {
    if (!(formula instanceof Call call)) {
      return formula.equals(new Name(variable));
    }
    List<Expression> operands = call.operands();
    List<Expression> factors =
        switch (call.operator()) {
          case ADD, SUBTRACT, MULTIPLY, NEGATE -> operands;
          case DIVIDE, POWER -> operands.subList(0, 1);
          case IF -> operands.subList(1, 3);
          default -> List.of();
        };
    return factors.stream().anyMatch(factor -> isFactor(factor, variable));
  }

  private static Optional<Expression> slope(Expression formula, Predicate<Expression> varies) {
    if (!varies.test(formula)) {
      return Optional.of(ZERO);
    }
    if (!(formula instanceof Call call)) {
      return Optional.of(new Constant(1));
    }
    List<Expression> operands = call.operands();
    List<Integer> varying =
        IntStream.range(0, operands.size())
            .filter(k -> varies.test(operands.get(k)))
            .boxed()
            .toList();
    List<Integer> differentiated =
        switch (call.operator()) {
          case ADD, SUBTRACT -> List.of(0, 1);
          case NEGATE, DIVIDE -> List.of(0);
          case MULTIPLY -> varying.subList(0, 1);
          case IF -> List.of(1, 2);
          default -> List.of();
        };
    if (!differentiated.containsAll(varying)) {
      return Optional.empty();
    }
    List<Expression> slopes = new ArrayList<>(operands);
    for (int k : differentiated) {
      Optional<Expression> inner = slope(operands.get(k), varies);
      if (inner.isEmpty()) {
        return inner;
      }
      slopes.set(k, inner.get());
    }
    return Optional.of(new Call(call.operator(), slopes));
  }
}
