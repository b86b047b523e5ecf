package dev.ganglion.expression;

import dev.ganglion.InputException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** A formula as an immutable tree. Its {@code toString} is the formula's text. */
public sealed interface Expression {
  /** A number. */
  record Constant(double value) implements Expression {
    @Override
    public String toString() {
      return Printer.print(this);
    }
  }

  /** A parameter, variable or index, such as {@code rate} or {@code post.v}. */
  record Name(String text) implements Expression {
    @Override
    public String toString() {
      return text;
    }
  }

  /** An operator or function applied to its operands. */
  record Call(Operator operator, List<Expression> operands) implements Expression {
    /** Copies the operands. */
    public Call {
      operands = List.copyOf(operands);
    }

    @Override
    public String toString() {
      return Printer.print(this);
    }
  }

  /**
   * Parses a formula.
   *
   * @throws InputException with the column and the cause
   */
  static Expression parse(String text) {
    return new Parser(text).formula();
  }

  /** Applies an operator. */
  static Expression call(Operator operator, Expression... operands) {
    return new Call(operator, List.of(operands));
  }

  /** The operands of a call; none for a number or a name. */
  default List<Expression> operands() {
    return List.of();
  }

  /** Whether this formula, or any part of it, passes the test. */
  default boolean contains(Predicate<Expression> test) {
    return test.test(this) || operands().stream().anyMatch(operand -> operand.contains(test));
  }

  /** Whether it draws random numbers. */
  default boolean isRandom() {
    return contains(part -> part instanceof Call call && call.operator().isRandom());
  }

  /** The names that it reads, from left to right. */
  default Set<String> names() {
    Set<String> names = new LinkedHashSet<>();
    if (this instanceof Name name) {
      names.add(name.text());
    }
    operands().forEach(operand -> names.addAll(operand.names()));
    return names;
  }

  /** Puts formulas in place of names. The new parts are not searched again. */
  default Expression substitute(Map<String, ? extends Expression> replacements) {
    if (this instanceof Call call) {
      return new Call(
          call.operator(), operands().stream().map(each -> each.substitute(replacements)).toList());
    }
    Expression replacement = this instanceof Name name ? replacements.get(name.text()) : null;
    return replacement == null ? this : replacement;
  }

  /** Puts values in place of names, and works out every part that then is a plain number. */
  default Expression fold(Map<String, Double> values) {
    if (this instanceof Call call) {
      List<Expression> folded = operands().stream().map(each -> each.fold(values)).toList();
      Call result = new Call(call.operator(), folded);
      if (call.operator() == Operator.IF
          && folded.get(0) instanceof Constant condition
          && !Double.isNaN(condition.value())) {
        return folded.get(condition.value() == 0 ? 2 : 1);
      }
      boolean known = folded.stream().allMatch(Constant.class::isInstance);
      return known && !call.operator().isRandom()
          ? new Constant(result.evaluate(name -> Double.NaN, new long[0]))
          : result;
    }
    Double value = this instanceof Name name ? values.get(name.text()) : null;
    return value == null ? this : new Constant(value);
  }

  /** Computes it. Random functions draw from the state in {@code stream[0]}, and advance it. */
  default double evaluate(ToDoubleFunction<String> values, long[] stream) {
    if (this instanceof Call call) {
      List<Expression> operands = call.operands();
      double a = operands.get(0).evaluate(values, stream);
      double b = operands.size() > 1 ? operands.get(1).evaluate(values, stream) : 0;
      double c = operands.size() > 2 ? operands.get(2).evaluate(values, stream) : 0;
      return call.operator().apply(a, b, c, stream, 0);
    }
    return this instanceof Name name
        ? values.applyAsDouble(name.text())
        : ((Constant) this).value();
  }
}
