package dev.ganglion.circuit;

import dev.ganglion.expression.Expression;

/** A variable and the formula that sets it. */
public record Assignment(String variable, Expression formula) {
  @Override
  public String toString() {
    return variable + " = " + formula;
  }
}
