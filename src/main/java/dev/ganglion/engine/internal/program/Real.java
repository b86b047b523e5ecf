package dev.ganglion.engine.internal.program;

import dev.ganglion.expression.Operator;
import java.util.List;

/** A floating-point value in a program. */
public sealed interface Real {
  record Constant(double value) implements Real {}

  /** An element of one of the memory's arrays; also the target of a store. */
  record Cell(Int array, Int index) implements Real {}

  record Local(int number) implements Real {}

  /** The number of steps already taken. */
  record Time() implements Real {}

  record Widened(Int value) implements Real {}

  /** An operator, with the stream that it draws from if it is random. */
  record Apply(Operator operator, List<Real> operands, int stream) implements Real {}

  /** 0 if a range of an array is finite, and else NaN. */
  record FiniteCheck(int array, Int from, Int to) implements Real {}

  static Real zero() {
    return new Constant(0);
  }

  static Real one() {
    return new Constant(1);
  }

  static Real of(Int value) {
    return value instanceof Int.Constant fixed ? new Constant(fixed.value()) : new Widened(value);
  }

  /** Applies an operator that is not random, folding only what leaves every bit the same. */
  static Real apply(Operator operator, Real... operands) {
    double[] known = new double[3];
    int constants = 0;
    while (constants < operands.length && operands[constants] instanceof Constant constant) {
      known[constants++] = constant.value();
    }
    if (constants == operands.length) {
      return new Constant(operator.apply(known[0], known[1], known[2], new long[0], 0));
    }
    // Both branches draw their random numbers, so that unrolling a loop changes no later draw.
    if (operator == Operator.IF
        && constants > 0
        && !Double.isNaN(known[0])
        && !operands[1].isRandom()
        && !operands[2].isRandom()) {
      return operands[known[0] == 0 ? 2 : 1];
    }
    boolean scales = operator == Operator.MULTIPLY || operator == Operator.DIVIDE;
    if (scales && operands[1].equals(one())) {
      return operands[0];
    }
    if (operator == Operator.MULTIPLY && operands[0].equals(one())) {
      return operands[1];
    }
    if (operator == Operator.DIVIDE
        && operands[1] instanceof Constant divisor
        && Math.abs(Math.getExponent(divisor.value())) < 1000
        && Math.abs(divisor.value()) == Math.scalb(1.0, Math.getExponent(divisor.value()))) {
      return operands[0].times(new Constant(1 / divisor.value()));
    }
    return new Apply(operator, List.of(operands), 0);
  }

  default boolean isRandom() {
    return this instanceof Apply apply
        && (apply.operator().isRandom() || apply.operands().stream().anyMatch(Real::isRandom));
  }

  /** Whether it reads nothing but the time, and so is the same all through a step. */
  default boolean isUniform() {
    return this instanceof Apply apply
        ? !apply.operator().isRandom() && apply.operands().stream().allMatch(Real::isUniform)
        : this instanceof Constant || this instanceof Time;
  }

  default Real plus(Real other) {
    return apply(Operator.ADD, this, other);
  }

  default Real minus(Real other) {
    return apply(Operator.SUBTRACT, this, other);
  }

  default Real times(Real other) {
    return apply(Operator.MULTIPLY, this, other);
  }
}
