package dev.ganglion.expression;

import dev.ganglion.expression.Expression.Call;
import dev.ganglion.expression.Expression.Constant;
import java.util.List;
import java.util.stream.Collectors;

/** Writes a formula with just the brackets that its tree needs. */
final class Printer {
  private Printer() {}

  static String print(Expression expression) {
    if (expression instanceof Constant constant) {
      return number(constant.value());
    }
    if (!(expression instanceof Call call)) {
      return expression.toString();
    }
    String symbol = call.operator().symbol();
    int own = call.operator().precedence();
    List<Expression> operands = call.operands();
    return switch (own) {
      case Precedence.ATOM ->
          operands.stream()
              .map(Printer::print)
              .collect(Collectors.joining(", ", symbol + "(", ")"));
      case Precedence.NOT -> "not " + atLeast(own, operands.get(0));
      case Precedence.SIGN -> "-" + atLeast(own + 1, operands.get(0));
      case Precedence.POWER ->
          atLeast(own + 1, operands.get(0)) + "^" + atLeast(own, operands.get(1));
      default ->
          atLeast(own == Precedence.COMPARISON ? own + 1 : own, operands.get(0))
              + (" " + symbol + " ")
              + atLeast(own + 1, operands.get(1));
    };
  }

  private static String number(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : Double.toString(value).replace(".0E", "e").replace('E', 'e');
  }

  private static String atLeast(int precedence, Expression operand) {
    int own = Precedence.ATOM;
    if (operand instanceof Call call) {
      own = call.operator().precedence();
    } else if (operand instanceof Constant constant && constant.value() < 0) {
      own = Precedence.SIGN;
    }
    return own < precedence ? "(" + print(operand) + ")" : print(operand);
  }
}
