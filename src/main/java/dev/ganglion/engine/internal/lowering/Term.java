package dev.ganglion.engine.internal.lowering;

import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Operator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * A part of a population's formulas. Equal parts are one term, so the formulas form a graph in
 * which a shared part can be computed once.
 */
final class Term {
  /** A number, a name or, for a call, just its operator. */
  final Expression head;

  final List<Term> operands;

  /** Whether it differs from neuron to neuron. */
  final boolean varies;

  /** How many terms and results read it. */
  int uses;

  private Term(Expression head, List<Term> operands) {
    this.head = head;
    this.operands = operands;
    varies =
        isDraw()
            || operands.stream().anyMatch(operand -> operand.varies)
            || (head instanceof Expression.Name name && !name.text().equals("t"));
    operands.forEach(operand -> operand.uses++);
  }

  boolean is(Predicate<Operator> test) {
    return head instanceof Expression.Call call && test.test(call.operator());
  }

  boolean isDraw() {
    return is(Operator::isRandom);
  }

  Operator operator() {
    return ((Expression.Call) head).operator();
  }

  /** Makes terms, and knows those that it has made. */
  static final class Table {
    private final Map<List<Object>, Term> known = new HashMap<>();
    private final boolean expands;

    /** If it expands, it writes powers and sigmoids with the operators that vectorise. */
    Table(boolean expands) {
      this.expands = expands;
    }

    Term of(Expression formula) {
      if (!(formula instanceof Expression.Call call)) {
        return known.computeIfAbsent(List.of(formula), key -> new Term(formula, List.of()));
      }
      Term[] operands = call.operands().stream().map(this::of).toArray(Term[]::new);
      if (expands && call.operator() == Operator.SIGMOID) {
        Term one = of(new Expression.Constant(1));
        return call(
            Operator.DIVIDE,
            one,
            call(Operator.ADD, one, call(Operator.EXP, call(Operator.NEGATE, operands[0]))));
      }
      if (expands
          && call.operator() == Operator.POWER
          && operands[1].head instanceof Expression.Constant exponent
          && List.of(2.0, 3.0, 4.0).contains(exponent.value())) {
        Term square = call(Operator.MULTIPLY, operands[0], operands[0]);
        return exponent.value() == 2
            ? square
            : call(Operator.MULTIPLY, square, exponent.value() == 3 ? operands[0] : square);
      }
      return call(call.operator(), operands);
    }

    /** Two draws are never the same term. */
    private Term call(Operator operator, Term... operands) {
      List<Object> key = List.of(operator.isRandom() ? new Object() : operator, List.of(operands));
      return known.computeIfAbsent(
          key, k -> new Term(new Expression.Call(operator, List.of()), List.of(operands)));
    }
  }
}
